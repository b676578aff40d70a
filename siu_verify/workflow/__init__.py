"""What the Snakefiles need: their settings, their steps, and how to launch them."""
