"""What every real board has in common. It is installed beside the package `board`."""
