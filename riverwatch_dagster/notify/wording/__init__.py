"""The sentences of messages, `status` and the page. No rule reads them. `lines` puts them together."""
