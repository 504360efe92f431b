"""Inputs, peers and the plot for the topic `equation`."""
