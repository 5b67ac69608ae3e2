"""Permissions to waves."""
