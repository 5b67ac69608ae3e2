"""The scale of the front end in boards/front_end. All are peak values."""

PIN_VOLTS = 1.65  # the whole swing of a 3.3 V pin, in or out
ADC_VOLTS = 4.0  # on the rails, for that swing out of the receiver
ADC_AMPS = 1.0
CARRIER_PIN_AMPS = 0.6  # for that swing into the transmitter
ISLAND_PIN_AMPS = 0.04
