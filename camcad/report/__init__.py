"""The HTML report and the still picture. Python draws; the page's script only moves things."""
