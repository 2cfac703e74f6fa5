"""What failures cost: one dam's `tolls`, what follows from each `dam_risk` downstream, and the whole river's risk."""
