"""The kinds of alarm, and the rules that open and close them."""
