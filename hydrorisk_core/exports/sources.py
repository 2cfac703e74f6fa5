"""The papers behind the published methods. We read them as extracts, some without their title page."""

SOURCES = (
    "K. Romanchuk and D. Stefanyshyn (2015), on predicting how a dam-break accident spreads along a cascade. "
    "In Ukrainian.",
    "K. Romanchuk and D. Stefanyshyn (2015), on spillways as systems with incomplete functional redundancy. "
    "In Ukrainian.",
    "A 2009 paper in Екологічна безпека та природокористування, on upper bounds for accidents caused by floods "
    "and the loads that come with them. In Ukrainian.",
    "Balabai (2015), on the probability that a concrete gravity dam on rock slides or overturns. In Ukrainian.",
    "A study of hypothetical accidents at the Dniester hydro scheme, part 1: the method. In Ukrainian.",
)
