"""Numbers that the optimum cannot exceed."""
