"""The ESP32 and the ESP32-S3, with a PCM1809 and a PCM5102A. It is installed as `board`."""
