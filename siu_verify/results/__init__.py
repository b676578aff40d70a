"""Results of simulations as users hold them: printed, plotted, saved and loaded."""
