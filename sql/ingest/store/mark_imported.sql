-- Records that a file has given these readings too, so that USGS can no longer withdraw them.
UPDATE usgs_readings SET is_fetched = false
WHERE ctid = ANY (ARRAY(SELECT row_id FROM differences WHERE kind = 'imported'))
