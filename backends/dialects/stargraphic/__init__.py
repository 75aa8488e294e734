"""Star Graphic Mode: the TSP100 prints only rows of dots."""
