"""The recording and the safety monitor."""
