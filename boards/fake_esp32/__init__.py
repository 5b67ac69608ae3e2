"""An ESP32's peripherals, on desktop MicroPython, for the real driver in boards/esp32 to run over.

Written from MicroPython's ports/esp32 and ESP-IDF's I2S driver and register headers. Time is
virtual: it passes when the program sleeps, reads the clock or writes to flash, and not as it computes.
What a frame may call with the heap locked allocates here only if it does on the chip.
"""
