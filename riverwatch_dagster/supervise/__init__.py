"""What `up` and `demo` run on: starting the processes, keeping them alive and stopping them."""
