"""The language as raw variables: the layouts, and the machinery that they drive."""
