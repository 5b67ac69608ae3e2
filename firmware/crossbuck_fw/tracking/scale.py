"""The scale of every distance, speed and acceleration in the frame."""

from ..viper import const

# Distances are in 1/64 ft, up to 12,000 ft (2^20); speeds in 1/64 ft/s; accelerations likewise.
FOOT = const(64)
WALK = 3 * FOOT  # a second
FASTEST = 220 * FOOT
FT_S_PER_MPH = 5280 / 3600
