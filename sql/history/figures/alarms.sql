SELECT count(*) AS rows,
       to_hex(coalesce(bit_xor(hash_record_extended((alarm_id, rank, opened_at, closed_at, acknowledged_at), 0)), 0)) AS checksum
FROM alarms
