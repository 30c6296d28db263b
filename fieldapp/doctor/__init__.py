"""`fieldapp doctor`: whether this laptop is fit for a season."""
