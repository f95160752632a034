"""The reader by words, which finds what a sheet means from its titles and marks."""
