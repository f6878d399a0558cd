"""The properties of equicert's own methods. `properties.py` lists them."""
