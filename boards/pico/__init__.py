"""The Raspberry Pi Pico. driver.py is the board; pins.py needs no hardware, so the host reads it too."""
