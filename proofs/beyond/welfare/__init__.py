"""How the total cost of an equilibrium compares with the least possible one, for linear costs."""
