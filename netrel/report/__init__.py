"""Shows results to people: terminal tables, spreadsheets, notebooks, plots and the HTML report."""
