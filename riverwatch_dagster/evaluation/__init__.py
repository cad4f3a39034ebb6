"""One evaluation against the database, and the rounds in which runs and sensors evaluate and send."""
