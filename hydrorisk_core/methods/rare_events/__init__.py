"""The estimators behind `reliability`. All work on independent standard normals of shape (dimension, trials)."""
