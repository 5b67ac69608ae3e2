"""The boards: the only code that touches hardware. Each one implements crossbuck_fw.frame.Board."""
