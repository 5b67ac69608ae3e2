"""The rules: who may stay clear."""
