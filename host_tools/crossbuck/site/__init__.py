"""Site and scenario files, and the other files that people bring."""
