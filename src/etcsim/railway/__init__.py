"""The railway itself: the track graph, and the plan that engineering derives from a scenario."""
