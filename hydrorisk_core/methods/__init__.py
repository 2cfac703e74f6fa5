"""The mathematics: plain numbers and arrays in, with no knowledge of studies, files or charts."""
