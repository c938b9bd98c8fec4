"""Records a user's function, so that the device can run it."""
