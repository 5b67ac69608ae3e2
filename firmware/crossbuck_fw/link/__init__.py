"""The vital link between units, over UART. docs/link.md specifies it."""
