"""Data files in, output files out: what builds and batches are made of."""
