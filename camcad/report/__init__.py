"""The HTML report and the still picture. Python draws everything; the page's script only moves it."""
