"""Host tools for Crossbuck: simulate, replay, plan, flash, commission and test."""
