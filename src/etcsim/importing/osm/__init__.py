"""OpenStreetMap, with the tags of OpenRailwayMap."""
