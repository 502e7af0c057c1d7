"""`etcsim curves`: the braking curves of one train and one target, as figures and as a chart."""
