"""Image files to dots. Other packages use planes.py, which loads the rest, and Pillow, only when it has a picture."""
