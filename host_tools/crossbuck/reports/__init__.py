"""Tables, records and plots."""
