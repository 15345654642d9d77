"""report.html: one page that works offline, drawn without WebGL or any library."""
