"""What the vibration commands are asked: the model to analyse, and their options."""
