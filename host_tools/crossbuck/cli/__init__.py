"""The `crossbuck` command."""
