"""Reads files as people save them, and says where and why one cannot be used."""
