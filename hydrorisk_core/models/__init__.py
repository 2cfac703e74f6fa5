"""From a study to numbers, up to each dam's verdict. No sentence, table or chart: a finding is a typed record."""
