"""railML 2.x infrastructure."""
