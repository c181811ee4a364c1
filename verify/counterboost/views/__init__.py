"""What people see: terminal tables, LaTeX, plots, notebook displays and the HTML report."""
