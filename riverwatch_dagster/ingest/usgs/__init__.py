"""The USGS client: planning requests, paging, the quota, and choosing among sensors."""
