-- Only a watched USGS gauge can be leased, and there are at most :most leases in all.
INSERT INTO leases
SELECT :site, :viewer, :expires_at
WHERE EXISTS (SELECT FROM series WHERE site_code = :site AND watched AND source = 'usgs')
  AND (SELECT count(*) FROM leases WHERE (site_code, viewer) <> (:site, :viewer)) < :most
ON CONFLICT (site_code, viewer) DO UPDATE SET expires_at = excluded.expires_at
