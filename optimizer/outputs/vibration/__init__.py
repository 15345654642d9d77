"""The results of the vibration commands: records, text, tables and plots."""
