"""railML 2: infrastructure and rolling stock."""
