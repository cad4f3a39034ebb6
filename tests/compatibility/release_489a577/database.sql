-- The rows of a database as commit 489a577 (schema 0016) left them. All readings are simulated.
-- That commit polled the rivers of rivers.py from 07:00 to 12:00 UTC on 25 August 2024, and sent alerts, escalations,
-- reminders and pages. LINKED was acknowledged by its link and COMMANDED by the command, and MUTED is muted until 14:00.
-- The address of `remote` has failed since 11:00, so an alert and a digest are waiting. The end of EASED is in a batch.
-- Written by `pg_dump --data-only --column-inserts`, with the configuration's path replaced by an example.
-- It records a release, so never edit it.

TRUNCATE riverwatch.settings, riverwatch.self_watch, riverwatch.series CASCADE;
INSERT INTO riverwatch.ack_tokens (token_hash, subscriber, times_worsened, expires_at, issued_at) VALUES
	('762b47a91f8813dc71447755f7678e1bfb99ebe3595f137f3f2b74d3f9fe9711', 'duty', '{"1": 0, "2": 0, "3": 0, "4": 0, "5": 0, "6": 0, "7": 0, "8": 0, "9": 0}', '2024-09-01 07:00:00+00', '2024-08-25 07:00:00+00'),
	('d03f8c87698b40bf400912dbfd8ea2e7a87beda139cd9dd942deb26c97ed0a80', 'pager', '{"4": 0}', '2024-09-01 07:00:00+00', '2024-08-25 07:00:00+00'),
	('51dd8965b5259150eea0c107c3cf66b33e6dd44cf0a00dad163d8aeed582ddec', 'duty', '{"10": 0, "11": 0}', '2024-09-01 07:00:00+00', '2024-08-25 07:00:00+00'),
	('a19d2a334448175f319b6a7ba83f4cb5116673d2478f124046747e968f4ea872', 'duty', '{"1": 0, "2": 0, "3": 0, "4": 0, "5": 0, "6": 0, "7": 0, "8": 0, "9": 0, "10": 0, "11": 0}', '2024-09-01 07:00:00+00', '2024-08-25 07:00:00+00'),
	('d8e2238aa03ab293cf7f94a00c690e1b4d68cede57dbe35fef28fe35334473e3', 'duty', '{"12": 0}', '2024-09-01 07:30:00+00', '2024-08-25 07:30:00+00'),
	('f948b61efee0068a388f433ce7da13dcf773b70ae65000cd45236a01063007c3', 'duty', '{"13": 0}', '2024-09-01 07:45:00+00', '2024-08-25 07:45:00+00'),
	('c949cfa7947853f6de763bf0ee1044f1ddb06ca1b32cc738b449ededa2bf2773', 'duty', '{"1": 0, "3": 0, "4": 0, "6": 0, "8": 0, "9": 0, "11": 0, "14": 0}', '2024-09-01 08:30:00+00', '2024-08-25 08:30:00+00'),
	('3e7d56cd7e6b54711d4c7e494f65b43df234aa68cc29af09beba5dcfe1c0e41f', 'pager', '{"4": 0}', '2024-09-01 08:30:00+00', '2024-08-25 08:30:00+00'),
	('dacf4c0ca47c5a9891461711c8b952dfe3bddb95e4373e734c8b86a79044f00c', 'duty', '{"15": 0}', '2024-09-01 09:00:00+00', '2024-08-25 09:00:00+00'),
	('00a64d348226f13df7dbb763f58daebe1de649cd0572a3e30a04938789090112', 'duty', '{"8": 0, "9": 0, "11": 0, "16": 0, "17": 0, "18": 0, "19": 0, "20": 0}', '2024-09-01 09:30:00+00', '2024-08-25 09:30:00+00'),
	('609f54609123623e6f62abc67107a9756f98458264c676d900156350418af533', 'duty', '{"11": 0, "16": 0, "21": 0}', '2024-09-01 09:30:00+00', '2024-08-25 09:30:00+00'),
	('2651aacb928bf1283a8ba1182d52dcd4e33635c58bcbe1e1758b82b893895191', 'duty', '{"8": 0, "9": 0, "11": 0, "16": 0, "17": 0, "18": 0, "19": 0, "20": 0, "21": 0}', '2024-09-01 09:30:00+00', '2024-08-25 09:30:00+00'),
	('17d9e0f734241335f8613c97e8e6f3b1693399d812dd996cb3e53dc9555be86f', 'duty', '{"25": 0}', '2024-09-01 09:45:00+00', '2024-08-25 09:45:00+00'),
	('b41191e7e00611065dcf679ffb5603bf806235841c3fc60b0d00c2e5aac0a613', 'duty', '{"4": 0, "14": 0, "27": 0, "28": 0}', '2024-09-01 10:15:00+00', '2024-08-25 10:15:00+00'),
	('1ae160f5e109d16ce2c87e9cd0896470fa60d2d0d5c64c37dc3c8ba53f47504f', 'duty', '{"3": 0, "8": 0, "9": 0, "11": 0, "16": 0, "17": 0, "18": 0, "19": 0, "20": 0, "21": 0, "22": 0, "23": 0, "24": 0, "29": 0, "30": 0}', '2024-09-01 11:00:00+00', '2024-08-25 11:00:00+00'),
	('760b5257a2ebcfb68233bbafab5a9cb5915ff6dcbed4680d5de305b32e184d38', 'remote', '{"29": 0}', '2024-09-01 11:00:00+00', '2024-08-25 11:00:00+00'),
	('05b94d4805f75aecde60d4a5bfbda4fdc9966c697759d09c9040a881d9438df9', 'duty', '{"1": 0, "31": 0}', '2024-09-01 11:30:00+00', '2024-08-25 11:30:00+00'),
	('aa015211e456b1eaf84d4ee4e5203a6d62d7bcb2f043c666c9f7f79577d4172f', 'backup', '{"1": 0, "3": 0, "4": 0, "7": 0, "8": 0, "9": 0, "11": 0, "16": 0, "17": 0, "19": 0, "20": 0, "21": 0, "22": 0, "23": 0, "31": 0}', '2024-09-01 11:30:00+00', '2024-08-25 11:30:00+00'),
	('98f1903804a9397216324c8a860584e3982895edffdf4feadc80ca55b8a882b2', 'pager', '{"4": 0}', '2024-09-01 11:30:00+00', '2024-08-25 11:30:00+00'),
	('a7313188e5b7a12894091dde161047f7cec4a2012a80808af548dbb9d7760374', 'remote', '{"29": 0}', '2024-09-01 11:30:00+00', '2024-08-25 11:30:00+00'),
	('f68c135ed1143c3f8213da50596ae811fd0cb2ee07b9f2de2df0026a5bc0a5f9', 'remote', '{"29": 0}', '2024-09-01 11:45:00+00', '2024-08-25 11:45:00+00'),
	('a88fc179d6519c27a0cdef3c554c7cdc33eebb25f5a52f5c8aed22a4d09ab329', 'remote', '{"29": 0}', '2024-09-01 12:00:00+00', '2024-08-25 12:00:00+00');
INSERT INTO riverwatch.address_checks (subscriber, address_key, fingerprint, error, checked_at) VALUES
	('duty', '653d113b0979', '1ceabc', NULL, '2024-08-25 07:00:00+00'),
	('backup', '946511039813', '139546', NULL, '2024-08-25 07:00:00+00'),
	('pager', 'c53dba697aee', '082c2a', NULL, '2024-08-25 07:00:00+00'),
	('remote', 'b361c8cd86b7', '1779e1', NULL, '2024-08-25 07:00:00+00');
INSERT INTO riverwatch.series (series_id, site_code, parameter_code, watched, source, stale_after, offline_after, reports_every, expects_readings, on_stale, season_from, season_to, time_series_id, time_series_pinned, time_series_since, history_requested, configured_thresholds, nws_thresholds, rules, other_sensors, suppressed_above) VALUES
	(0, '', '', false, 'usgs', '00:00:00', '00:00:00', '00:00:00', true, 'alarm', NULL, NULL, NULL, false, NULL, false, NULL, NULL, '[]', '[]', NULL),
	(1, '01000021', '00065', true, 'usgs', '02:15:00', '06:00:00', '01:00:00', true, 'alarm', NULL, NULL, '6d1d472f16f5158079efbd62df2b6ce5', false, NULL, false, '{"major": 20.0, "minor": 10.0, "moderate": 15.0}', NULL, '[]', '[]', NULL),
	(2, '01000022', '00065', true, 'usgs', '02:15:00', '06:00:00', '01:00:00', true, 'alarm', NULL, NULL, 'f6c545e7767bd240ff7f07cc53aeb7d2', false, NULL, false, '{"major": 20.0, "minor": 10.0, "moderate": 15.0}', NULL, '[]', '[]', NULL),
	(3, '01000023', '00065', true, 'usgs', '02:15:00', '06:00:00', '01:00:00', true, 'alarm', NULL, NULL, '65bc5fc91703339cfd25829ad970faaa', false, NULL, false, '{"major": 20.0, "minor": 10.0, "moderate": 15.0}', NULL, '[]', '[]', NULL),
	(4, '01000024', '00065', true, 'usgs', '02:15:00', '06:00:00', '01:00:00', true, 'alarm', NULL, NULL, '655b787d054d9b8472f2be42276d1a1a', false, NULL, false, '{"major": 20.0, "minor": 10.0, "moderate": 15.0}', NULL, '[]', '[]', NULL),
	(5, '01000025', '00065', true, 'usgs', '02:15:00', '06:00:00', '01:00:00', true, 'alarm', NULL, NULL, '098e040a811966df94948788a5828e1d', false, NULL, false, '{"major": 20.0, "minor": 10.0, "moderate": 15.0}', NULL, '[]', '[]', NULL),
	(6, '01000026', '00065', true, 'usgs', '02:15:00', '06:00:00', '01:00:00', true, 'alarm', NULL, NULL, '4ecde7b1d85c598d4bb0a05977f9e8ab', false, NULL, false, '{"major": 20.0, "minor": 10.0, "moderate": 15.0}', NULL, '[]', '[]', NULL),
	(7, '01000027', '00065', true, 'usgs', '02:15:00', '06:00:00', '01:00:00', true, 'alarm', NULL, NULL, 'b2ca0d2736860913346b1714af4a2fce', false, NULL, false, '{"major": 20.0, "minor": 10.0, "moderate": 15.0}', NULL, '[]', '[]', NULL),
	(8, '01000028', '00065', true, 'usgs', '02:15:00', '06:00:00', '01:00:00', true, 'alarm', NULL, NULL, '0ebeef0ee63a6c891e06cdac447e1b03', false, NULL, false, '{"major": 20.0, "minor": 10.0, "moderate": 15.0}', NULL, '[]', '[]', NULL),
	(9, '01000029', '00065', true, 'usgs', '02:15:00', '06:00:00', '01:00:00', true, 'alarm', NULL, NULL, 'e6c7415ec042e8107b019a78abcdfcb0', false, NULL, false, '{"major": 20.0, "minor": 10.0, "moderate": 15.0}', NULL, '[]', '[]', NULL),
	(10, '01000030', '00065', true, 'usgs', '02:15:00', '06:00:00', '01:00:00', true, 'alarm', NULL, NULL, '5edeb2657fc67886b6e2e894451da1d4', false, NULL, false, '{"major": 20.0, "minor": 10.0, "moderate": 15.0}', NULL, '[]', '[]', NULL),
	(11, '01000031', '00065', true, 'usgs', '02:15:00', '06:00:00', '01:00:00', true, 'alarm', NULL, NULL, '48cce67e336a6c613949522ab1431b21', false, NULL, false, '{}', NULL, '[]', '[]', NULL),
	(12, '01000032', '00065', true, 'usgs', '02:15:00', '06:00:00', '01:00:00', true, 'alarm', NULL, NULL, '68bab1e988bd01c1ad91a875ae9545b6', false, NULL, false, '{"major": 20.0, "minor": 10.0, "moderate": 15.0}', NULL, '[{"name": "low-field", "site": "01000032", "above": "6", "urgent": false, "parameter": "00065"}]', '[]', NULL),
	(15, '01000035', '00065', true, 'usgs', '02:15:00', '06:00:00', '01:00:00', true, 'alarm', NULL, NULL, '46da1ec61bcc85e7a61c710f459f4475', false, NULL, false, '{"major": 20.0, "minor": 10.0, "moderate": 15.0}', NULL, '[]', '[]', NULL),
	(16, '01000036', '00065', true, 'usgs', '02:15:00', '06:00:00', '01:00:00', true, 'alarm', NULL, NULL, '59044a38469acc8de423f807a906c7cd', false, NULL, false, '{"major": 20.0, "minor": 10.0, "moderate": 15.0}', NULL, '[]', '[]', NULL),
	(17, '01000037', '00065', true, 'usgs', '02:15:00', '06:00:00', '01:00:00', true, 'alarm', NULL, NULL, '1834dbdaa0a645d4200d067e8e980a73', false, NULL, false, '{"major": 20.0, "minor": 10.0, "moderate": 15.0}', NULL, '[]', '[]', NULL),
	(18, '01000038', '00065', true, 'usgs', '00:20:00', '06:00:00', '00:15:00', true, 'alarm', NULL, NULL, '238c0073b7056f78c220cc47a2b98b15', false, NULL, false, '{"major": 20.0, "minor": 10.0, "moderate": 15.0}', NULL, '[]', '[]', NULL),
	(19, '01000039', '00065', true, 'usgs', '02:15:00', '06:00:00', '01:00:00', true, 'alarm', NULL, NULL, 'b9bd07961646a6fea914abd9f92c7bfb', false, NULL, false, '{"major": 20.0, "minor": 10.0, "moderate": 15.0}', NULL, '[]', '[]', NULL),
	(13, '01000033', '00065', true, 'usgs', '02:15:00', '06:00:00', '01:00:00', true, 'alarm', NULL, NULL, '9223e66ac89c226e7690b6ad662fb835', false, NULL, false, NULL, '{"major": 20.0, "minor": 10.0, "moderate": 15.0}', '[]', '[]', NULL),
	(14, '01000034', '00065', true, 'usgs', '02:15:00', '06:00:00', '01:00:00', true, 'alarm', NULL, NULL, 'dea62947a4cc128916a1d3ff593c0cc6', false, NULL, false, NULL, '{"major": 20.0, "minor": 10.0, "moderate": 15.0}', '[]', '[]', NULL);
INSERT INTO riverwatch.alarm_memory (series_id, readings_seen_to, in_progress, memory) VALUES
	(10, '2024-08-25 12:00:00+00', false, '{"drop": null, "streak": {"is_out": false, "last_at": null, "first_down": null, "checks_against": 0}, "dropouts": [], "known_ranks": {}, "recovered_at": {}, "forecast_rank": 0, "breached_since": {}, "forecast_crest": null}'),
	(8, '2024-08-25 12:00:00+00', false, '{"drop": null, "streak": {"is_out": false, "last_at": null, "first_down": null, "checks_against": 0}, "dropouts": [], "known_ranks": {"479046": 2, "479047": 2}, "recovered_at": {}, "forecast_rank": 0, "breached_since": {}, "forecast_crest": null}'),
	(15, '2024-08-25 07:00:00+00', true, '{"drop": null, "streak": {"is_out": true, "last_at": "2024-08-25T12:00:00Z", "first_down": ["2024-08-25T09:30:00Z", false, "no usable reading within stale_after"], "checks_against": 0}, "dropouts": ["2024-08-25T09:45:00Z"], "known_ranks": {"479046": 2, "479047": 2}, "recovered_at": {}, "forecast_rank": 0, "breached_since": {}, "forecast_crest": null}'),
	(17, '2024-08-25 07:00:00+00', true, '{"streak": {"is_out": true, "last_at": "2024-08-25T12:00:00Z", "first_down": ["2024-08-25T09:30:00Z", false, "no usable reading within stale_after"], "checks_against": 0}, "dropouts": ["2024-08-25T09:45:00Z"], "known_ranks": {}, "low_water_at": "2024-08-25T07:00:00Z", "recovered_at": {}, "forecast_rank": 0, "breached_since": {}, "forecast_crest": null}'),
	(4, '2024-08-25 12:00:00+00', false, '{"drop": null, "streak": {"is_out": false, "last_at": null, "first_down": null, "checks_against": 0}, "dropouts": [], "known_ranks": {"479046": 3, "479047": 3, "479048": 3, "479049": 3, "479050": 3, "479051": 3, "479052": 3}, "recovered_at": {}, "forecast_rank": 0, "breached_since": {}, "forecast_crest": null}'),
	(6, '2024-08-25 12:00:00+00', false, '{"drop": null, "streak": {"is_out": false, "last_at": null, "first_down": null, "checks_against": 0}, "dropouts": [], "known_ranks": {"479050": 2, "479051": 2, "479052": 2}, "recovered_at": {}, "forecast_rank": 0, "breached_since": {}, "forecast_crest": null}'),
	(14, '2024-08-25 07:00:00+00', true, '{"drop": null, "streak": {"is_out": true, "last_at": "2024-08-25T12:00:00Z", "first_down": ["2024-08-25T09:30:00Z", false, "no usable reading within stale_after"], "checks_against": 0}, "dropouts": ["2024-08-25T09:45:00Z"], "known_ranks": {"479046": 2, "479047": 2}, "recovered_at": {}, "forecast_rank": 0, "breached_since": {}, "forecast_crest": null}'),
	(19, '2024-08-25 12:00:00+00', true, '{"drop": {"last": ["2024-08-25T12:00:00Z", 0.3], "first": ["2024-08-25T07:30:00Z", 0.3], "before": ["2024-08-25T07:00:00Z", 12.0], "returned_at": null}, "streak": {"is_out": false, "last_at": "2024-08-25T12:00:00Z", "first_down": null, "checks_against": 0}, "dropouts": [], "known_ranks": {"479046": 2, "479047": 2}, "recovered_at": {}, "forecast_rank": 0, "breached_since": {}, "forecast_crest": null}'),
	(13, '2024-08-25 12:00:00+00', true, '{"drop": null, "streak": {"is_out": false, "last_at": "2024-08-25T12:00:00Z", "first_down": null, "checks_against": 0}, "dropouts": [], "known_ranks": {}, "recovered_at": {}, "forecast_rank": 2, "breached_since": {}, "forecast_crest": 11.0}'),
	(9, '2024-08-25 12:00:00+00', false, '{"drop": null, "streak": {"is_out": false, "last_at": null, "first_down": null, "checks_against": 0}, "dropouts": [], "known_ranks": {"479046": 2, "479047": 2, "479048": 2, "479049": 2, "479050": 2}, "recovered_at": {}, "forecast_rank": 0, "breached_since": {}, "forecast_crest": null}'),
	(12, '2024-08-25 12:00:00+00', false, '{"drop": null, "streak": {"is_out": false, "last_at": null, "first_down": null, "checks_against": 0}, "dropouts": [], "known_ranks": {}, "recovered_at": {}, "forecast_rank": 0, "breached_since": {}, "forecast_crest": null}'),
	(3, '2024-08-25 12:00:00+00', false, '{"drop": null, "streak": {"is_out": false, "last_at": null, "first_down": null, "checks_against": 0}, "dropouts": [], "known_ranks": {"479046": 2, "479047": 2, "479048": 2, "479049": 2, "479050": 2, "479051": 2, "479052": 2}, "recovered_at": {}, "forecast_rank": 0, "breached_since": {}, "forecast_crest": null}'),
	(11, '2024-08-25 12:00:00+00', false, '{"drop": null, "streak": {"is_out": false, "last_at": null, "first_down": null, "checks_against": 0}, "dropouts": [], "known_ranks": {}, "recovered_at": {}, "forecast_rank": 0, "breached_since": {}, "forecast_crest": null}'),
	(5, '2024-08-25 12:00:00+00', false, '{"drop": null, "streak": {"is_out": false, "last_at": null, "first_down": null, "checks_against": 0}, "dropouts": [], "known_ranks": {"479046": 2, "479047": 2, "479048": 2, "479049": 2, "479050": 2, "479051": 2, "479052": 2}, "recovered_at": {}, "forecast_rank": 0, "breached_since": {}, "forecast_crest": null}'),
	(0, NULL, false, '{"drop": null, "streak": {"is_out": false, "last_at": "2024-08-25T12:00:00Z", "first_down": null, "checks_against": 0}, "dropouts": [], "known_ranks": {}, "low_water_at": null, "recovered_at": {}, "forecast_rank": 0, "rise_ended_at": null, "breached_since": {}, "forecast_crest": null}'),
	(18, '2024-08-25 12:00:00+00', false, '{"drop": null, "streak": {"is_out": false, "last_at": "2024-08-25T10:45:00Z", "first_down": ["2024-08-25T10:00:00Z", false, "no usable reading within stale_after"], "checks_against": 0}, "dropouts": ["2024-08-25T07:45:00Z", "2024-08-25T09:00:00Z", "2024-08-25T10:15:00Z"], "known_ranks": {}, "recovered_at": {}, "forecast_rank": 0, "breached_since": {}, "forecast_crest": null}'),
	(2, '2024-08-25 12:00:00+00', false, '{"drop": null, "streak": {"is_out": false, "last_at": null, "first_down": null, "checks_against": 0}, "dropouts": [], "known_ranks": {"479047": 2, "479048": 2, "479049": 2, "479050": 2, "479051": 2, "479052": 2}, "recovered_at": {}, "forecast_rank": 0, "breached_since": {}, "forecast_crest": null}'),
	(16, '2024-08-25 07:00:00+00', true, '{"drop": null, "streak": {"is_out": true, "last_at": "2024-08-25T12:00:00Z", "first_down": ["2024-08-25T09:30:00Z", false, "no usable reading within stale_after"], "checks_against": 0}, "dropouts": ["2024-08-25T09:45:00Z"], "known_ranks": {}, "recovered_at": {}, "forecast_rank": 0, "breached_since": {}, "forecast_crest": null}'),
	(7, '2024-08-25 12:00:00+00', false, '{"drop": null, "streak": {"is_out": false, "last_at": null, "first_down": null, "checks_against": 0}, "dropouts": [], "known_ranks": {"479051": 2, "479052": 2}, "recovered_at": {}, "forecast_rank": 0, "breached_since": {}, "forecast_crest": null}'),
	(1, '2024-08-25 12:00:00+00', false, '{"drop": null, "streak": {"is_out": false, "last_at": null, "first_down": null, "checks_against": 0}, "dropouts": [], "known_ranks": {"479046": 2, "479047": 2, "479048": 2, "479049": 2, "479050": 2, "479051": 2, "479052": 2}, "recovered_at": {}, "forecast_rank": 0, "breached_since": {}, "forecast_crest": null}');
INSERT INTO riverwatch.alarms (alarm_id, series_id, kind, name, rank, opened_at, evidence_at, closed_at, withdrawn, acknowledged_at, settled, detail, worsenings, acknowledged_by) VALUES
	(8, 15, 'flood', '', 2, '2024-08-25 06:30:00+00', '2024-08-25 07:00:00+00', NULL, false, NULL, false, '{"crest": 12.0, "peaks": [[12.0, "2024-08-25T06:30:00Z", 0]], "since": null, "value": 12.0, "crested": null, "highest": ["2024-08-25T06:30:00Z", 12.0], "category": "minor", "previous": null, "correction": null, "false_step": null, "reached_by": ["2024-08-25T07:00:00Z", 12.0], "thresholds": {"major": 20.0, "minor": 10.0, "moderate": 15.0}, "observed_at": "2024-08-25T06:30:00Z", "unconfirmed": false, "crest_is_old": false, "rise_per_hour": 0, "withdrawn_because": null, "is_told_afterwards": false}', 0, NULL),
	(10, 13, 'forecast', '', 2, '2024-08-25 07:00:00+00', '2024-08-25 07:00:00+00', NULL, false, NULL, false, '{"crest": 11.0, "since": null, "category": "minor", "crest_at": "2024-08-27T12:00:00Z", "issued_at": "2024-08-25T06:00:00Z", "has_come_true": false, "withdrawn_because": null, "is_told_afterwards": false}', 0, NULL),
	(11, 14, 'flood', '', 2, '2024-08-25 06:30:00+00', '2024-08-25 07:00:00+00', NULL, false, NULL, false, '{"crest": 12.0, "peaks": [[12.0, "2024-08-25T06:30:00Z", 0]], "since": null, "value": 12.0, "crested": null, "highest": ["2024-08-25T06:30:00Z", 12.0], "category": "minor", "previous": null, "correction": null, "false_step": null, "reached_by": ["2024-08-25T07:00:00Z", 12.0], "thresholds": {"major": 20.0, "minor": 10.0, "moderate": 15.0}, "observed_at": "2024-08-25T06:30:00Z", "unconfirmed": false, "crest_is_old": false, "rise_per_hour": 0, "withdrawn_because": null, "is_told_afterwards": false}', 0, NULL),
	(12, 2, 'flood', '', 2, '2024-08-25 07:30:00+00', '2024-08-25 12:00:00+00', NULL, false, '2024-08-25 07:30:00+00', false, '{"crest": 10.2, "peaks": [[10.2, "2024-08-25T07:30:00Z", 0]], "since": null, "value": 10.2, "crested": null, "highest": ["2024-08-25T07:30:00Z", 10.2], "category": "minor", "previous": null, "correction": null, "false_step": null, "reached_by": ["2024-08-25T12:00:00Z", 10.2], "thresholds": {"major": 20.0, "minor": 10.0, "moderate": 15.0}, "observed_at": "2024-08-25T07:30:00Z", "unconfirmed": false, "crest_is_old": false, "rise_per_hour": 0, "withdrawn_because": null, "is_told_afterwards": false}', 0, 'duty'),
	(1, 1, 'flood', '', 2, '2024-08-25 06:30:00+00', '2024-08-25 12:00:00+00', NULL, false, NULL, false, '{"crest": 12.0, "peaks": [[12.0, "2024-08-25T06:30:00Z", 0]], "since": null, "value": 12.0, "crested": null, "highest": ["2024-08-25T06:30:00Z", 12.0], "category": "minor", "previous": null, "correction": null, "false_step": null, "reached_by": ["2024-08-25T12:00:00Z", 12.0], "thresholds": {"major": 20.0, "minor": 10.0, "moderate": 15.0}, "observed_at": "2024-08-25T06:30:00Z", "unconfirmed": false, "crest_is_old": false, "rise_per_hour": 0, "withdrawn_because": null, "is_told_afterwards": false}', 0, NULL),
	(6, 9, 'flood', '', 2, '2024-08-25 06:30:00+00', '2024-08-25 11:30:00+00', '2024-08-25 12:00:00+00', false, NULL, false, '{"crest": 10.4, "peaks": [[10.4, "2024-08-25T06:30:00Z", 0]], "since": null, "value": 9.4, "crested": null, "highest": ["2024-08-25T06:30:00Z", 10.4], "category": null, "previous": "minor", "correction": null, "false_step": null, "reached_by": ["2024-08-25T10:30:00Z", 10.4], "thresholds": {"major": 20.0, "minor": 10.0, "moderate": 15.0}, "observed_at": "2024-08-25T12:00:00Z", "unconfirmed": false, "crest_is_old": false, "rise_per_hour": -0.3999999999999986, "withdrawn_because": null, "is_told_afterwards": true}', 0, NULL),
	(5, 8, 'flood', '', 2, '2024-08-25 06:30:00+00', '2024-08-25 08:00:00+00', '2024-08-25 08:30:00+00', false, NULL, true, '{"crest": 10.6, "peaks": [[10.6, "2024-08-25T06:30:00Z", 0]], "since": null, "value": 9.0, "crested": null, "highest": ["2024-08-25T06:30:00Z", 10.6], "category": null, "previous": "minor", "correction": null, "false_step": null, "reached_by": ["2024-08-25T07:00:00Z", 10.4], "thresholds": {"major": 20.0, "minor": 10.0, "moderate": 15.0}, "observed_at": "2024-08-25T08:30:00Z", "unconfirmed": false, "crest_is_old": false, "rise_per_hour": -0.6000000000000014, "withdrawn_because": null, "is_told_afterwards": true}', 0, NULL),
	(14, 11, 'unusual_rise', '', 2, '2024-08-25 08:30:00+00', '2024-08-25 12:00:00+00', NULL, false, NULL, false, '{"since": null, "usual": 3.05, "value": 11.1, "ending": null, "highest": ["2024-08-25T09:00:00Z", 12.0], "passing": 2, "was_far": true, "correction": null, "false_step": null, "hourly_rise": 1.799999999999999, "observed_at": "2024-08-25T08:30:00Z", "unconfirmed": false, "rise_per_hour": 0, "withdrawn_because": null, "is_told_afterwards": false}', 0, NULL),
	(29, 7, 'flood', '', 2, '2024-08-25 11:00:00+00', '2024-08-25 12:00:00+00', NULL, false, NULL, false, '{"crest": 10.5, "peaks": [[10.5, "2024-08-25T11:00:00Z", 0]], "since": null, "value": 10.5, "crested": null, "highest": ["2024-08-25T11:00:00Z", 10.5], "category": "minor", "previous": null, "correction": null, "false_step": null, "reached_by": ["2024-08-25T12:00:00Z", 10.5], "thresholds": {"major": 20.0, "minor": 10.0, "moderate": 15.0}, "observed_at": "2024-08-25T11:00:00Z", "unconfirmed": false, "crest_is_old": false, "rise_per_hour": 0, "withdrawn_because": null, "is_told_afterwards": false}', 0, NULL),
	(30, 10, 'unusual_rise', '', 1, '2024-08-25 11:00:00+00', '2024-08-25 12:00:00+00', NULL, false, NULL, false, '{"since": null, "usual": 3.05, "value": 5.5, "ending": null, "highest": ["2024-08-25T11:00:00Z", 5.5], "passing": 0, "was_far": false, "correction": null, "false_step": null, "hourly_rise": 2.5, "observed_at": "2024-08-25T11:00:00Z", "unconfirmed": false, "rise_per_hour": 0, "withdrawn_because": null, "is_told_afterwards": false}', 0, NULL),
	(21, 14, 'nws_rise', '', 3, '2024-08-25 09:30:00+00', '2024-08-25 09:30:00+00', NULL, false, NULL, false, '{"since": null, "highest": ["2024-08-25T09:30:00Z", 15.5], "category": "moderate", "has_flood_stages": true, "withdrawn_because": null, "is_told_afterwards": false}', 0, NULL),
	(13, 18, 'outage', '', 0, '2024-08-25 07:45:00+00', '2024-08-25 07:45:00+00', '2024-08-25 08:15:00+00', false, NULL, true, '{"error": "no usable reading within stale_after", "since": "2024-08-25T07:30:00Z", "value": 4.0, "observed_at": "2024-08-25T07:00:00Z", "is_left_to_stage": false, "withdrawn_because": null, "is_told_afterwards": false, "stale_after_seconds": 1200.0}', 0, NULL),
	(2, 3, 'flood', '', 2, '2024-08-25 06:30:00+00', '2024-08-25 12:00:00+00', NULL, false, '2024-08-25 07:15:00+00', false, '{"crest": 11.0, "peaks": [[11.0, "2024-08-25T06:30:00Z", 0]], "since": null, "value": 11.0, "crested": null, "highest": ["2024-08-25T06:30:00Z", 11.0], "category": "minor", "previous": null, "correction": null, "false_step": null, "reached_by": ["2024-08-25T12:00:00Z", 11.0], "thresholds": {"major": 20.0, "minor": 10.0, "moderate": 15.0}, "observed_at": "2024-08-25T06:30:00Z", "unconfirmed": false, "crest_is_old": false, "rise_per_hour": 0, "withdrawn_because": null, "is_told_afterwards": false}', 0, NULL),
	(7, 12, 'rule', 'low-field', 0, '2024-08-25 06:30:00+00', '2024-08-25 12:00:00+00', NULL, false, NULL, false, '{"since": "2024-08-25T06:30:00Z", "value": 7.0, "limits": {"above": 6.0}, "highest": ["2024-08-25T06:30:00Z", 7.0], "condition": "above 6.00 ft", "false_step": null, "observed_at": "2024-08-25T06:30:00Z", "unconfirmed": false, "cleared_from": null, "rise_per_hour": 0, "withdrawn_because": null, "is_told_afterwards": false}', 0, NULL),
	(15, 18, 'outage', '', 0, '2024-08-25 09:00:00+00', '2024-08-25 09:00:00+00', '2024-08-25 09:30:00+00', false, NULL, true, '{"error": "no usable reading within stale_after", "since": "2024-08-25T08:45:00Z", "value": 4.0, "observed_at": "2024-08-25T08:15:00Z", "is_left_to_stage": false, "withdrawn_because": null, "is_told_afterwards": false, "stale_after_seconds": 1200.0}', 0, NULL),
	(22, 14, 'outage', '', 0, '2024-08-25 09:45:00+00', '2024-08-25 09:45:00+00', NULL, false, NULL, false, '{"error": "no usable reading within stale_after", "since": "2024-08-25T09:30:00Z", "value": 12.0, "observed_at": "2024-08-25T07:00:00Z", "is_left_to_stage": false, "withdrawn_because": null, "is_told_afterwards": false, "stale_after_seconds": 8100.0}', 0, NULL),
	(23, 15, 'outage', '', 0, '2024-08-25 09:45:00+00', '2024-08-25 09:45:00+00', NULL, false, NULL, false, '{"error": "no usable reading within stale_after", "since": "2024-08-25T09:30:00Z", "value": 12.0, "observed_at": "2024-08-25T07:00:00Z", "is_left_to_stage": false, "withdrawn_because": null, "is_told_afterwards": false, "stale_after_seconds": 8100.0}', 0, NULL),
	(24, 16, 'outage', '', 0, '2024-08-25 09:45:00+00', '2024-08-25 09:45:00+00', NULL, false, NULL, false, '{"error": "no usable reading within stale_after", "since": "2024-08-25T09:30:00Z", "value": 9.0, "observed_at": "2024-08-25T07:00:00Z", "is_left_to_stage": false, "withdrawn_because": null, "is_told_afterwards": false, "stale_after_seconds": 8100.0}', 0, NULL),
	(25, 17, 'outage', '', 0, '2024-08-25 09:45:00+00', '2024-08-25 09:45:00+00', NULL, false, NULL, false, '{"error": "no usable reading within stale_after", "since": "2024-08-25T09:30:00Z", "value": 3.0, "observed_at": "2024-08-25T07:00:00Z", "is_left_to_stage": false, "withdrawn_because": null, "is_told_afterwards": false, "stale_after_seconds": 8100.0}', 0, NULL),
	(31, 0, 'address_failing', 'remote (b361c8cd86b7)', 0, '2024-08-25 11:30:00+00', '2024-08-25 11:30:00+00', NULL, false, NULL, false, '{"error": "address 1 (JSON) answered 503 Service Unavailable", "since": "2024-08-25T11:00:00Z", "is_partial": false, "subscriber": "remote", "withdrawn_because": null, "is_told_afterwards": false}', 0, NULL),
	(3, 4, 'flood', '', 3, '2024-08-25 06:30:00+00', '2024-08-25 12:00:00+00', NULL, false, NULL, false, '{"crest": 17.0, "peaks": [[17.0, "2024-08-25T07:00:00Z", 0]], "since": null, "value": 16.8, "crested": [17.0, "2024-08-25T07:00:00Z", 0], "highest": ["2024-08-25T07:00:00Z", 17.0], "category": "moderate", "previous": null, "correction": null, "false_step": null, "reached_by": ["2024-08-25T12:00:00Z", 16.0], "thresholds": {"major": 20.0, "minor": 10.0, "moderate": 15.0}, "observed_at": "2024-08-25T06:30:00Z", "unconfirmed": false, "crest_is_old": false, "rise_per_hour": 0, "withdrawn_because": null, "is_told_afterwards": false}', 0, NULL),
	(4, 5, 'flood', '', 2, '2024-08-25 06:30:00+00', '2024-08-25 12:00:00+00', NULL, false, NULL, false, '{"crest": 13.0, "peaks": [[13.0, "2024-08-25T08:30:00Z", 0]], "since": null, "value": 10.5, "crested": null, "highest": ["2024-08-25T08:30:00Z", 13.0], "category": "minor", "previous": null, "correction": null, "false_step": null, "reached_by": ["2024-08-25T12:00:00Z", 13.0], "thresholds": {"major": 20.0, "minor": 10.0, "moderate": 15.0}, "observed_at": "2024-08-25T06:30:00Z", "unconfirmed": false, "crest_is_old": false, "rise_per_hour": 0, "withdrawn_because": null, "is_told_afterwards": false}', 0, NULL),
	(16, 14, 'silent_in_flood', '', 2, '2024-08-25 09:15:00+00', '2024-08-25 09:15:00+00', NULL, false, NULL, false, '{"since": "2024-08-25T09:15:00Z", "value": 12.0, "category": "minor", "observed_at": "2024-08-25T07:00:00Z", "stage_steps": 0, "estimated_rank": 0, "withdrawn_because": null, "is_told_afterwards": false, "stale_after_seconds": 8100.0}', 0, NULL),
	(17, 15, 'silent_in_flood', '', 2, '2024-08-25 09:15:00+00', '2024-08-25 09:15:00+00', NULL, false, NULL, false, '{"since": "2024-08-25T09:15:00Z", "value": 12.0, "category": "minor", "observed_at": "2024-08-25T07:00:00Z", "stage_steps": 0, "estimated_rank": 0, "withdrawn_because": null, "is_told_afterwards": false, "stale_after_seconds": 8100.0}', 0, NULL),
	(18, 16, 'silent_in_high_water', '', 0, '2024-08-25 09:15:00+00', '2024-08-25 09:15:00+00', NULL, false, NULL, false, '{"since": "2024-08-25T09:15:00Z", "value": 9.0, "reason": "It was rising 1.00 ft an hour, enough to reach its lowest flood stage of 10.00 ft within 6 hours.", "observed_at": "2024-08-25T07:00:00Z", "stage_steps": 0, "estimated_rank": 0, "withdrawn_because": null, "is_told_afterwards": false, "stale_after_seconds": 8100.0}', 0, NULL),
	(19, 19, 'sensor_drop', '', 0, '2024-08-25 09:30:00+00', '2024-08-25 09:30:00+00', NULL, false, NULL, false, '{"since": "2024-08-25T07:30:00Z", "value": 0.3, "before": 12.0, "is_believed": false, "withdrawn_because": null, "is_told_afterwards": false}', 0, NULL),
	(20, 19, 'silent_in_flood', '', 2, '2024-08-25 09:15:00+00', '2024-08-25 09:15:00+00', NULL, false, NULL, false, '{"since": "2024-08-25T09:15:00Z", "value": 12.0, "category": "minor", "observed_at": "2024-08-25T07:00:00Z", "stage_steps": 0, "estimated_rank": 0, "withdrawn_because": null, "is_told_afterwards": false, "stale_after_seconds": 8100.0}', 0, NULL),
	(9, 19, 'flood', '', 2, '2024-08-25 06:30:00+00', '2024-08-25 07:00:00+00', NULL, false, NULL, false, '{"crest": 12.0, "peaks": [[12.0, "2024-08-25T06:30:00Z", 0]], "since": null, "value": 12.0, "crested": null, "highest": ["2024-08-25T06:30:00Z", 12.0], "category": "minor", "previous": null, "correction": null, "false_step": null, "reached_by": ["2024-08-25T07:00:00Z", 12.0], "thresholds": {"major": 20.0, "minor": 10.0, "moderate": 15.0}, "observed_at": "2024-08-25T06:30:00Z", "unconfirmed": false, "crest_is_old": false, "rise_per_hour": 0, "withdrawn_because": null, "is_told_afterwards": false}', 0, NULL),
	(28, 18, 'unreliable', '', 0, '2024-08-25 10:15:00+00', '2024-08-25 10:30:00+00', NULL, false, NULL, false, '{"since": "2024-08-25T07:45:00Z", "withdrawn_because": null, "is_told_afterwards": false}', 0, NULL),
	(27, 18, 'outage', '', 0, '2024-08-25 10:15:00+00', '2024-08-25 10:15:00+00', '2024-08-25 10:45:00+00', false, NULL, true, '{"error": "no usable reading within stale_after", "since": "2024-08-25T10:00:00Z", "value": 4.0, "observed_at": "2024-08-25T09:30:00Z", "is_left_to_stage": false, "withdrawn_because": null, "is_told_afterwards": false, "stale_after_seconds": 1200.0}', 0, NULL),
	(26, 6, 'flood', '', 2, '2024-08-25 10:00:00+00', '2024-08-25 12:00:00+00', NULL, false, NULL, false, '{"crest": 10.5, "peaks": [[10.5, "2024-08-25T10:00:00Z", 0]], "since": null, "value": 10.5, "crested": null, "highest": ["2024-08-25T10:00:00Z", 10.5], "category": "minor", "previous": null, "correction": null, "false_step": null, "reached_by": ["2024-08-25T12:00:00Z", 10.5], "thresholds": {"major": 20.0, "minor": 10.0, "moderate": 15.0}, "observed_at": "2024-08-25T10:00:00Z", "unconfirmed": false, "crest_is_old": false, "rise_per_hour": 0, "withdrawn_because": null, "is_told_afterwards": false}', 0, NULL);
INSERT INTO riverwatch.batches (subscriber, subject, ends_at) VALUES
	('duty', 'ends', '2024-08-25 13:00:00+00'),
	('duty', 'silent', '2024-08-25 10:45:00+00');
INSERT INTO riverwatch.check_results (checked_at, series_id, status, origin, rtt_ms, error) VALUES
	('2024-08-25 07:00:00+00', 1, 'up', 'polled', 107.2, NULL),
	('2024-08-25 07:00:00+00', 2, 'up', 'polled', 107.2, NULL),
	('2024-08-25 07:00:00+00', 3, 'up', 'polled', 107.2, NULL),
	('2024-08-25 07:00:00+00', 4, 'up', 'polled', 107.2, NULL),
	('2024-08-25 07:00:00+00', 5, 'up', 'polled', 107.2, NULL),
	('2024-08-25 07:00:00+00', 6, 'up', 'polled', 107.2, NULL),
	('2024-08-25 07:00:00+00', 7, 'up', 'polled', 107.2, NULL),
	('2024-08-25 07:00:00+00', 8, 'up', 'polled', 107.2, NULL),
	('2024-08-25 07:00:00+00', 9, 'up', 'polled', 107.2, NULL),
	('2024-08-25 07:00:00+00', 12, 'up', 'polled', 107.2, NULL),
	('2024-08-25 07:00:00+00', 13, 'up', 'polled', 107.2, NULL),
	('2024-08-25 07:00:00+00', 14, 'up', 'polled', 107.2, NULL),
	('2024-08-25 07:00:00+00', 15, 'up', 'polled', 107.2, NULL),
	('2024-08-25 07:00:00+00', 16, 'up', 'polled', 107.2, NULL),
	('2024-08-25 07:00:00+00', 17, 'up', 'polled', 107.2, NULL),
	('2024-08-25 07:00:00+00', 18, 'up', 'polled', 107.2, NULL),
	('2024-08-25 07:00:00+00', 19, 'up', 'polled', 107.2, NULL),
	('2024-08-25 07:00:00+00', 10, 'up', 'polled', 107.2, NULL),
	('2024-08-25 07:00:00+00', 11, 'up', 'polled', 107.2, NULL),
	('2024-08-25 07:00:00+00', 0, 'up', 'polled', 107.2, NULL),
	('2024-08-25 07:15:00+00', 1, 'up', 'polled', 41.5, NULL),
	('2024-08-25 07:15:00+00', 2, 'up', 'polled', 41.5, NULL),
	('2024-08-25 07:15:00+00', 3, 'up', 'polled', 41.5, NULL),
	('2024-08-25 07:15:00+00', 4, 'up', 'polled', 41.5, NULL),
	('2024-08-25 07:15:00+00', 5, 'up', 'polled', 41.5, NULL),
	('2024-08-25 07:15:00+00', 6, 'up', 'polled', 41.5, NULL),
	('2024-08-25 07:15:00+00', 7, 'up', 'polled', 41.5, NULL),
	('2024-08-25 07:15:00+00', 8, 'up', 'polled', 41.5, NULL),
	('2024-08-25 07:15:00+00', 9, 'up', 'polled', 41.5, NULL),
	('2024-08-25 07:15:00+00', 10, 'up', 'polled', 41.5, NULL),
	('2024-08-25 07:15:00+00', 11, 'up', 'polled', 41.5, NULL),
	('2024-08-25 07:15:00+00', 12, 'up', 'polled', 41.5, NULL),
	('2024-08-25 07:15:00+00', 13, 'up', 'polled', 41.5, NULL),
	('2024-08-25 07:15:00+00', 14, 'up', 'polled', 41.5, NULL),
	('2024-08-25 07:15:00+00', 15, 'up', 'polled', 41.5, NULL),
	('2024-08-25 07:15:00+00', 16, 'up', 'polled', 41.5, NULL),
	('2024-08-25 07:15:00+00', 17, 'up', 'polled', 41.5, NULL),
	('2024-08-25 07:15:00+00', 18, 'up', 'polled', 41.5, NULL),
	('2024-08-25 07:15:00+00', 19, 'up', 'polled', 41.5, NULL),
	('2024-08-25 07:15:00+00', 0, 'up', 'polled', 41.5, NULL),
	('2024-08-25 07:30:00+00', 1, 'up', 'polled', 43.6, NULL),
	('2024-08-25 07:30:00+00', 2, 'up', 'polled', 43.6, NULL),
	('2024-08-25 07:30:00+00', 3, 'up', 'polled', 43.6, NULL),
	('2024-08-25 07:30:00+00', 4, 'up', 'polled', 43.6, NULL),
	('2024-08-25 07:30:00+00', 5, 'up', 'polled', 43.6, NULL),
	('2024-08-25 07:30:00+00', 6, 'up', 'polled', 43.6, NULL),
	('2024-08-25 07:30:00+00', 7, 'up', 'polled', 43.6, NULL),
	('2024-08-25 07:30:00+00', 8, 'up', 'polled', 43.6, NULL),
	('2024-08-25 07:30:00+00', 9, 'up', 'polled', 43.6, NULL),
	('2024-08-25 07:30:00+00', 10, 'up', 'polled', 43.6, NULL),
	('2024-08-25 07:30:00+00', 11, 'up', 'polled', 43.6, NULL),
	('2024-08-25 07:30:00+00', 12, 'up', 'polled', 43.6, NULL),
	('2024-08-25 07:30:00+00', 13, 'up', 'polled', 43.6, NULL),
	('2024-08-25 07:30:00+00', 14, 'up', 'polled', 43.6, NULL),
	('2024-08-25 07:30:00+00', 15, 'up', 'polled', 43.6, NULL),
	('2024-08-25 07:30:00+00', 16, 'up', 'polled', 43.6, NULL),
	('2024-08-25 07:30:00+00', 17, 'up', 'polled', 43.6, NULL),
	('2024-08-25 07:30:00+00', 18, 'down', 'polled', 43.6, 'no usable reading within stale_after'),
	('2024-08-25 07:30:00+00', 19, 'up', 'polled', 43.6, NULL),
	('2024-08-25 07:30:00+00', 0, 'up', 'polled', 43.6, NULL),
	('2024-08-25 07:45:00+00', 1, 'up', 'polled', 90.3, NULL),
	('2024-08-25 07:45:00+00', 2, 'up', 'polled', 90.3, NULL),
	('2024-08-25 07:45:00+00', 3, 'up', 'polled', 90.3, NULL),
	('2024-08-25 07:45:00+00', 4, 'up', 'polled', 90.3, NULL),
	('2024-08-25 07:45:00+00', 5, 'up', 'polled', 90.3, NULL),
	('2024-08-25 07:45:00+00', 6, 'up', 'polled', 90.3, NULL),
	('2024-08-25 07:45:00+00', 7, 'up', 'polled', 90.3, NULL),
	('2024-08-25 07:45:00+00', 8, 'up', 'polled', 90.3, NULL),
	('2024-08-25 07:45:00+00', 9, 'up', 'polled', 90.3, NULL),
	('2024-08-25 07:45:00+00', 10, 'up', 'polled', 90.3, NULL),
	('2024-08-25 07:45:00+00', 11, 'up', 'polled', 90.3, NULL),
	('2024-08-25 07:45:00+00', 12, 'up', 'polled', 90.3, NULL),
	('2024-08-25 07:45:00+00', 13, 'up', 'polled', 90.3, NULL),
	('2024-08-25 07:45:00+00', 14, 'up', 'polled', 90.3, NULL),
	('2024-08-25 07:45:00+00', 15, 'up', 'polled', 90.3, NULL),
	('2024-08-25 07:45:00+00', 16, 'up', 'polled', 90.3, NULL),
	('2024-08-25 07:45:00+00', 17, 'up', 'polled', 90.3, NULL),
	('2024-08-25 07:45:00+00', 18, 'down', 'polled', 90.3, 'no usable reading within stale_after'),
	('2024-08-25 07:45:00+00', 19, 'up', 'polled', 90.3, NULL),
	('2024-08-25 07:45:00+00', 0, 'up', 'polled', 90.3, NULL),
	('2024-08-25 08:00:00+00', 1, 'up', 'polled', 34.8, NULL),
	('2024-08-25 08:00:00+00', 2, 'up', 'polled', 34.8, NULL),
	('2024-08-25 08:00:00+00', 3, 'up', 'polled', 34.8, NULL),
	('2024-08-25 08:00:00+00', 4, 'up', 'polled', 34.8, NULL),
	('2024-08-25 08:00:00+00', 5, 'up', 'polled', 34.8, NULL),
	('2024-08-25 08:00:00+00', 6, 'up', 'polled', 34.8, NULL),
	('2024-08-25 08:00:00+00', 7, 'up', 'polled', 34.8, NULL),
	('2024-08-25 08:00:00+00', 8, 'up', 'polled', 34.8, NULL),
	('2024-08-25 08:00:00+00', 9, 'up', 'polled', 34.8, NULL),
	('2024-08-25 08:00:00+00', 10, 'up', 'polled', 34.8, NULL),
	('2024-08-25 08:00:00+00', 11, 'up', 'polled', 34.8, NULL),
	('2024-08-25 08:00:00+00', 12, 'up', 'polled', 34.8, NULL),
	('2024-08-25 08:00:00+00', 13, 'up', 'polled', 34.8, NULL),
	('2024-08-25 08:00:00+00', 14, 'up', 'polled', 34.8, NULL),
	('2024-08-25 08:00:00+00', 15, 'up', 'polled', 34.8, NULL),
	('2024-08-25 08:00:00+00', 16, 'up', 'polled', 34.8, NULL),
	('2024-08-25 08:00:00+00', 17, 'up', 'polled', 34.8, NULL),
	('2024-08-25 08:00:00+00', 18, 'up', 'polled', 34.8, NULL),
	('2024-08-25 08:00:00+00', 19, 'up', 'polled', 34.8, NULL),
	('2024-08-25 08:00:00+00', 0, 'up', 'polled', 34.8, NULL),
	('2024-08-25 08:15:00+00', 1, 'up', 'polled', 32.2, NULL),
	('2024-08-25 08:15:00+00', 2, 'up', 'polled', 32.2, NULL),
	('2024-08-25 08:15:00+00', 3, 'up', 'polled', 32.2, NULL),
	('2024-08-25 08:15:00+00', 4, 'up', 'polled', 32.2, NULL),
	('2024-08-25 08:15:00+00', 5, 'up', 'polled', 32.2, NULL),
	('2024-08-25 08:15:00+00', 6, 'up', 'polled', 32.2, NULL),
	('2024-08-25 08:15:00+00', 7, 'up', 'polled', 32.2, NULL),
	('2024-08-25 08:15:00+00', 8, 'up', 'polled', 32.2, NULL),
	('2024-08-25 08:15:00+00', 9, 'up', 'polled', 32.2, NULL),
	('2024-08-25 08:15:00+00', 10, 'up', 'polled', 32.2, NULL),
	('2024-08-25 08:15:00+00', 11, 'up', 'polled', 32.2, NULL),
	('2024-08-25 08:15:00+00', 12, 'up', 'polled', 32.2, NULL),
	('2024-08-25 08:15:00+00', 13, 'up', 'polled', 32.2, NULL),
	('2024-08-25 08:15:00+00', 14, 'up', 'polled', 32.2, NULL),
	('2024-08-25 08:15:00+00', 15, 'up', 'polled', 32.2, NULL),
	('2024-08-25 08:15:00+00', 16, 'up', 'polled', 32.2, NULL),
	('2024-08-25 08:15:00+00', 17, 'up', 'polled', 32.2, NULL),
	('2024-08-25 08:15:00+00', 18, 'up', 'polled', 32.2, NULL),
	('2024-08-25 08:15:00+00', 19, 'up', 'polled', 32.2, NULL),
	('2024-08-25 08:15:00+00', 0, 'up', 'polled', 32.2, NULL),
	('2024-08-25 08:30:00+00', 1, 'up', 'polled', 20.9, NULL),
	('2024-08-25 08:30:00+00', 2, 'up', 'polled', 20.9, NULL),
	('2024-08-25 08:30:00+00', 3, 'up', 'polled', 20.9, NULL),
	('2024-08-25 08:30:00+00', 4, 'up', 'polled', 20.9, NULL),
	('2024-08-25 08:30:00+00', 5, 'up', 'polled', 20.9, NULL),
	('2024-08-25 08:30:00+00', 6, 'up', 'polled', 20.9, NULL),
	('2024-08-25 08:30:00+00', 7, 'up', 'polled', 20.9, NULL),
	('2024-08-25 08:30:00+00', 8, 'up', 'polled', 20.9, NULL),
	('2024-08-25 08:30:00+00', 9, 'up', 'polled', 20.9, NULL),
	('2024-08-25 08:30:00+00', 10, 'up', 'polled', 20.9, NULL),
	('2024-08-25 08:30:00+00', 11, 'up', 'polled', 20.9, NULL),
	('2024-08-25 08:30:00+00', 12, 'up', 'polled', 20.9, NULL),
	('2024-08-25 08:30:00+00', 13, 'up', 'polled', 20.9, NULL),
	('2024-08-25 08:30:00+00', 14, 'up', 'polled', 20.9, NULL),
	('2024-08-25 08:30:00+00', 15, 'up', 'polled', 20.9, NULL),
	('2024-08-25 08:30:00+00', 16, 'up', 'polled', 20.9, NULL),
	('2024-08-25 08:30:00+00', 17, 'up', 'polled', 20.9, NULL),
	('2024-08-25 08:30:00+00', 18, 'up', 'polled', 20.9, NULL),
	('2024-08-25 08:30:00+00', 19, 'up', 'polled', 20.9, NULL),
	('2024-08-25 08:30:00+00', 0, 'up', 'polled', 20.9, NULL),
	('2024-08-25 08:45:00+00', 1, 'up', 'polled', 71.4, NULL),
	('2024-08-25 08:45:00+00', 2, 'up', 'polled', 71.4, NULL),
	('2024-08-25 08:45:00+00', 3, 'up', 'polled', 71.4, NULL),
	('2024-08-25 08:45:00+00', 4, 'up', 'polled', 71.4, NULL),
	('2024-08-25 08:45:00+00', 5, 'up', 'polled', 71.4, NULL),
	('2024-08-25 08:45:00+00', 6, 'up', 'polled', 71.4, NULL),
	('2024-08-25 08:45:00+00', 7, 'up', 'polled', 71.4, NULL),
	('2024-08-25 08:45:00+00', 8, 'up', 'polled', 71.4, NULL),
	('2024-08-25 08:45:00+00', 9, 'up', 'polled', 71.4, NULL),
	('2024-08-25 08:45:00+00', 10, 'up', 'polled', 71.4, NULL),
	('2024-08-25 08:45:00+00', 11, 'up', 'polled', 71.4, NULL),
	('2024-08-25 08:45:00+00', 12, 'up', 'polled', 71.4, NULL),
	('2024-08-25 08:45:00+00', 13, 'up', 'polled', 71.4, NULL),
	('2024-08-25 08:45:00+00', 14, 'up', 'polled', 71.4, NULL),
	('2024-08-25 08:45:00+00', 15, 'up', 'polled', 71.4, NULL),
	('2024-08-25 08:45:00+00', 16, 'up', 'polled', 71.4, NULL),
	('2024-08-25 08:45:00+00', 17, 'up', 'polled', 71.4, NULL),
	('2024-08-25 08:45:00+00', 18, 'down', 'polled', 71.4, 'no usable reading within stale_after'),
	('2024-08-25 08:45:00+00', 19, 'up', 'polled', 71.4, NULL),
	('2024-08-25 08:45:00+00', 0, 'up', 'polled', 71.4, NULL),
	('2024-08-25 09:00:00+00', 1, 'up', 'polled', 51.8, NULL),
	('2024-08-25 09:00:00+00', 2, 'up', 'polled', 51.8, NULL),
	('2024-08-25 09:00:00+00', 3, 'up', 'polled', 51.8, NULL),
	('2024-08-25 09:00:00+00', 4, 'up', 'polled', 51.8, NULL),
	('2024-08-25 09:00:00+00', 5, 'up', 'polled', 51.8, NULL),
	('2024-08-25 09:00:00+00', 6, 'up', 'polled', 51.8, NULL),
	('2024-08-25 09:00:00+00', 7, 'up', 'polled', 51.8, NULL),
	('2024-08-25 09:00:00+00', 8, 'up', 'polled', 51.8, NULL),
	('2024-08-25 09:00:00+00', 9, 'up', 'polled', 51.8, NULL),
	('2024-08-25 09:00:00+00', 10, 'up', 'polled', 51.8, NULL),
	('2024-08-25 09:00:00+00', 11, 'up', 'polled', 51.8, NULL),
	('2024-08-25 09:00:00+00', 12, 'up', 'polled', 51.8, NULL),
	('2024-08-25 09:00:00+00', 13, 'up', 'polled', 51.8, NULL),
	('2024-08-25 09:00:00+00', 14, 'up', 'polled', 51.8, NULL),
	('2024-08-25 09:00:00+00', 15, 'up', 'polled', 51.8, NULL),
	('2024-08-25 09:00:00+00', 16, 'up', 'polled', 51.8, NULL),
	('2024-08-25 09:00:00+00', 17, 'up', 'polled', 51.8, NULL),
	('2024-08-25 09:00:00+00', 18, 'down', 'polled', 51.8, 'no usable reading within stale_after'),
	('2024-08-25 09:00:00+00', 19, 'up', 'polled', 51.8, NULL),
	('2024-08-25 09:00:00+00', 0, 'up', 'polled', 51.8, NULL),
	('2024-08-25 09:15:00+00', 1, 'up', 'polled', 52.9, NULL),
	('2024-08-25 09:15:00+00', 2, 'up', 'polled', 52.9, NULL),
	('2024-08-25 09:15:00+00', 3, 'up', 'polled', 52.9, NULL),
	('2024-08-25 09:15:00+00', 4, 'up', 'polled', 52.9, NULL),
	('2024-08-25 09:15:00+00', 5, 'up', 'polled', 52.9, NULL),
	('2024-08-25 09:15:00+00', 6, 'up', 'polled', 52.9, NULL),
	('2024-08-25 09:15:00+00', 7, 'up', 'polled', 52.9, NULL),
	('2024-08-25 09:15:00+00', 8, 'up', 'polled', 52.9, NULL),
	('2024-08-25 09:15:00+00', 9, 'up', 'polled', 52.9, NULL),
	('2024-08-25 09:15:00+00', 10, 'up', 'polled', 52.9, NULL),
	('2024-08-25 09:15:00+00', 11, 'up', 'polled', 52.9, NULL),
	('2024-08-25 09:15:00+00', 12, 'up', 'polled', 52.9, NULL),
	('2024-08-25 09:15:00+00', 13, 'up', 'polled', 52.9, NULL),
	('2024-08-25 09:15:00+00', 14, 'up', 'polled', 52.9, NULL),
	('2024-08-25 09:15:00+00', 15, 'up', 'polled', 52.9, NULL),
	('2024-08-25 09:15:00+00', 16, 'up', 'polled', 52.9, NULL),
	('2024-08-25 09:15:00+00', 17, 'up', 'polled', 52.9, NULL),
	('2024-08-25 09:15:00+00', 18, 'up', 'polled', 52.9, NULL),
	('2024-08-25 09:15:00+00', 19, 'up', 'polled', 52.9, NULL),
	('2024-08-25 09:15:00+00', 0, 'up', 'polled', 52.9, NULL),
	('2024-08-25 09:30:00+00', 1, 'up', 'polled', 39.9, NULL),
	('2024-08-25 09:30:00+00', 2, 'up', 'polled', 39.9, NULL),
	('2024-08-25 09:30:00+00', 3, 'up', 'polled', 39.9, NULL),
	('2024-08-25 09:30:00+00', 4, 'up', 'polled', 39.9, NULL),
	('2024-08-25 09:30:00+00', 5, 'up', 'polled', 39.9, NULL),
	('2024-08-25 09:30:00+00', 6, 'up', 'polled', 39.9, NULL),
	('2024-08-25 09:30:00+00', 7, 'up', 'polled', 39.9, NULL),
	('2024-08-25 09:30:00+00', 8, 'up', 'polled', 39.9, NULL),
	('2024-08-25 09:30:00+00', 9, 'up', 'polled', 39.9, NULL),
	('2024-08-25 09:30:00+00', 10, 'up', 'polled', 39.9, NULL),
	('2024-08-25 09:30:00+00', 11, 'up', 'polled', 39.9, NULL),
	('2024-08-25 09:30:00+00', 12, 'up', 'polled', 39.9, NULL),
	('2024-08-25 09:30:00+00', 13, 'up', 'polled', 39.9, NULL),
	('2024-08-25 09:30:00+00', 14, 'down', 'polled', 39.9, 'no usable reading within stale_after'),
	('2024-08-25 09:30:00+00', 15, 'down', 'polled', 39.9, 'no usable reading within stale_after'),
	('2024-08-25 09:30:00+00', 16, 'down', 'polled', 39.9, 'no usable reading within stale_after'),
	('2024-08-25 09:30:00+00', 17, 'down', 'polled', 39.9, 'no usable reading within stale_after'),
	('2024-08-25 09:30:00+00', 18, 'up', 'polled', 39.9, NULL),
	('2024-08-25 09:30:00+00', 19, 'up', 'polled', 39.9, NULL),
	('2024-08-25 09:30:00+00', 0, 'up', 'polled', 39.9, NULL),
	('2024-08-25 09:45:00+00', 1, 'up', 'polled', 67.1, NULL),
	('2024-08-25 09:45:00+00', 2, 'up', 'polled', 67.1, NULL),
	('2024-08-25 09:45:00+00', 3, 'up', 'polled', 67.1, NULL),
	('2024-08-25 09:45:00+00', 4, 'up', 'polled', 67.1, NULL),
	('2024-08-25 09:45:00+00', 5, 'up', 'polled', 67.1, NULL),
	('2024-08-25 09:45:00+00', 6, 'up', 'polled', 67.1, NULL),
	('2024-08-25 09:45:00+00', 7, 'up', 'polled', 67.1, NULL),
	('2024-08-25 09:45:00+00', 8, 'up', 'polled', 67.1, NULL),
	('2024-08-25 09:45:00+00', 9, 'up', 'polled', 67.1, NULL),
	('2024-08-25 09:45:00+00', 10, 'up', 'polled', 67.1, NULL),
	('2024-08-25 09:45:00+00', 11, 'up', 'polled', 67.1, NULL),
	('2024-08-25 09:45:00+00', 12, 'up', 'polled', 67.1, NULL),
	('2024-08-25 09:45:00+00', 13, 'up', 'polled', 67.1, NULL),
	('2024-08-25 09:45:00+00', 14, 'down', 'polled', 67.1, 'no usable reading within stale_after'),
	('2024-08-25 09:45:00+00', 15, 'down', 'polled', 67.1, 'no usable reading within stale_after'),
	('2024-08-25 09:45:00+00', 16, 'down', 'polled', 67.1, 'no usable reading within stale_after'),
	('2024-08-25 09:45:00+00', 17, 'down', 'polled', 67.1, 'no usable reading within stale_after'),
	('2024-08-25 09:45:00+00', 18, 'up', 'polled', 67.1, NULL),
	('2024-08-25 09:45:00+00', 19, 'up', 'polled', 67.1, NULL),
	('2024-08-25 09:45:00+00', 0, 'up', 'polled', 67.1, NULL),
	('2024-08-25 10:00:00+00', 1, 'up', 'polled', 57.4, NULL),
	('2024-08-25 10:00:00+00', 2, 'up', 'polled', 57.4, NULL),
	('2024-08-25 10:00:00+00', 3, 'up', 'polled', 57.4, NULL),
	('2024-08-25 10:00:00+00', 4, 'up', 'polled', 57.4, NULL),
	('2024-08-25 10:00:00+00', 5, 'up', 'polled', 57.4, NULL),
	('2024-08-25 10:00:00+00', 6, 'up', 'polled', 57.4, NULL),
	('2024-08-25 10:00:00+00', 7, 'up', 'polled', 57.4, NULL),
	('2024-08-25 10:00:00+00', 8, 'up', 'polled', 57.4, NULL),
	('2024-08-25 10:00:00+00', 9, 'up', 'polled', 57.4, NULL),
	('2024-08-25 10:00:00+00', 10, 'up', 'polled', 57.4, NULL),
	('2024-08-25 10:00:00+00', 11, 'up', 'polled', 57.4, NULL),
	('2024-08-25 10:00:00+00', 12, 'up', 'polled', 57.4, NULL),
	('2024-08-25 10:00:00+00', 13, 'up', 'polled', 57.4, NULL),
	('2024-08-25 10:00:00+00', 14, 'down', 'polled', 57.4, 'no usable reading within stale_after'),
	('2024-08-25 10:00:00+00', 15, 'down', 'polled', 57.4, 'no usable reading within stale_after'),
	('2024-08-25 10:00:00+00', 16, 'down', 'polled', 57.4, 'no usable reading within stale_after'),
	('2024-08-25 10:00:00+00', 17, 'down', 'polled', 57.4, 'no usable reading within stale_after'),
	('2024-08-25 10:00:00+00', 18, 'down', 'polled', 57.4, 'no usable reading within stale_after'),
	('2024-08-25 10:00:00+00', 19, 'up', 'polled', 57.4, NULL),
	('2024-08-25 10:00:00+00', 0, 'up', 'polled', 57.4, NULL),
	('2024-08-25 10:15:00+00', 14, 'down', 'polled', 64.7, 'no usable reading within stale_after'),
	('2024-08-25 10:15:00+00', 15, 'down', 'polled', 64.7, 'no usable reading within stale_after'),
	('2024-08-25 10:15:00+00', 16, 'down', 'polled', 64.7, 'no usable reading within stale_after'),
	('2024-08-25 10:15:00+00', 17, 'down', 'polled', 64.7, 'no usable reading within stale_after'),
	('2024-08-25 10:15:00+00', 1, 'up', 'polled', 64.7, NULL),
	('2024-08-25 10:15:00+00', 2, 'up', 'polled', 64.7, NULL),
	('2024-08-25 10:15:00+00', 3, 'up', 'polled', 64.7, NULL),
	('2024-08-25 10:15:00+00', 4, 'up', 'polled', 64.7, NULL),
	('2024-08-25 10:15:00+00', 5, 'up', 'polled', 64.7, NULL),
	('2024-08-25 10:15:00+00', 6, 'up', 'polled', 64.7, NULL),
	('2024-08-25 10:15:00+00', 7, 'up', 'polled', 64.7, NULL),
	('2024-08-25 10:15:00+00', 8, 'up', 'polled', 64.7, NULL),
	('2024-08-25 10:15:00+00', 9, 'up', 'polled', 64.7, NULL),
	('2024-08-25 10:15:00+00', 10, 'up', 'polled', 64.7, NULL),
	('2024-08-25 10:15:00+00', 11, 'up', 'polled', 64.7, NULL),
	('2024-08-25 10:15:00+00', 12, 'up', 'polled', 64.7, NULL),
	('2024-08-25 10:15:00+00', 13, 'up', 'polled', 64.7, NULL),
	('2024-08-25 10:15:00+00', 18, 'down', 'polled', 64.7, 'no usable reading within stale_after'),
	('2024-08-25 10:15:00+00', 19, 'up', 'polled', 64.7, NULL),
	('2024-08-25 10:15:00+00', 0, 'up', 'polled', 64.7, NULL),
	('2024-08-25 10:30:00+00', 14, 'down', 'polled', 54.0, 'no usable reading within stale_after'),
	('2024-08-25 10:30:00+00', 15, 'down', 'polled', 54.0, 'no usable reading within stale_after'),
	('2024-08-25 10:30:00+00', 16, 'down', 'polled', 54.0, 'no usable reading within stale_after'),
	('2024-08-25 10:30:00+00', 17, 'down', 'polled', 54.0, 'no usable reading within stale_after'),
	('2024-08-25 10:30:00+00', 1, 'up', 'polled', 54.0, NULL),
	('2024-08-25 10:30:00+00', 2, 'up', 'polled', 54.0, NULL),
	('2024-08-25 10:30:00+00', 3, 'up', 'polled', 54.0, NULL),
	('2024-08-25 10:30:00+00', 4, 'up', 'polled', 54.0, NULL),
	('2024-08-25 10:30:00+00', 5, 'up', 'polled', 54.0, NULL),
	('2024-08-25 10:30:00+00', 6, 'up', 'polled', 54.0, NULL),
	('2024-08-25 10:30:00+00', 7, 'up', 'polled', 54.0, NULL),
	('2024-08-25 10:30:00+00', 8, 'up', 'polled', 54.0, NULL),
	('2024-08-25 10:30:00+00', 9, 'up', 'polled', 54.0, NULL),
	('2024-08-25 10:30:00+00', 10, 'up', 'polled', 54.0, NULL),
	('2024-08-25 10:30:00+00', 11, 'up', 'polled', 54.0, NULL),
	('2024-08-25 10:30:00+00', 12, 'up', 'polled', 54.0, NULL),
	('2024-08-25 10:30:00+00', 13, 'up', 'polled', 54.0, NULL),
	('2024-08-25 10:30:00+00', 18, 'up', 'polled', 54.0, NULL),
	('2024-08-25 10:30:00+00', 19, 'up', 'polled', 54.0, NULL),
	('2024-08-25 10:30:00+00', 0, 'up', 'polled', 54.0, NULL),
	('2024-08-25 11:00:00+00', 14, 'down', 'polled', 46.0, 'no usable reading within stale_after'),
	('2024-08-25 11:00:00+00', 15, 'down', 'polled', 46.0, 'no usable reading within stale_after'),
	('2024-08-25 11:00:00+00', 16, 'down', 'polled', 46.0, 'no usable reading within stale_after'),
	('2024-08-25 11:00:00+00', 17, 'down', 'polled', 46.0, 'no usable reading within stale_after'),
	('2024-08-25 11:00:00+00', 1, 'up', 'polled', 46.0, NULL),
	('2024-08-25 11:00:00+00', 2, 'up', 'polled', 46.0, NULL),
	('2024-08-25 11:00:00+00', 3, 'up', 'polled', 46.0, NULL),
	('2024-08-25 11:00:00+00', 4, 'up', 'polled', 46.0, NULL),
	('2024-08-25 11:00:00+00', 5, 'up', 'polled', 46.0, NULL),
	('2024-08-25 11:00:00+00', 6, 'up', 'polled', 46.0, NULL),
	('2024-08-25 11:00:00+00', 7, 'up', 'polled', 46.0, NULL),
	('2024-08-25 11:00:00+00', 8, 'up', 'polled', 46.0, NULL),
	('2024-08-25 11:00:00+00', 9, 'up', 'polled', 46.0, NULL),
	('2024-08-25 11:00:00+00', 10, 'up', 'polled', 46.0, NULL),
	('2024-08-25 11:00:00+00', 11, 'up', 'polled', 46.0, NULL),
	('2024-08-25 11:00:00+00', 12, 'up', 'polled', 46.0, NULL),
	('2024-08-25 11:00:00+00', 13, 'up', 'polled', 46.0, NULL),
	('2024-08-25 11:00:00+00', 18, 'up', 'polled', 46.0, NULL),
	('2024-08-25 11:00:00+00', 19, 'up', 'polled', 46.0, NULL),
	('2024-08-25 11:00:00+00', 0, 'up', 'polled', 46.0, NULL),
	('2024-08-25 11:45:00+00', 14, 'down', 'polled', 43.9, 'no usable reading within stale_after'),
	('2024-08-25 11:45:00+00', 15, 'down', 'polled', 43.9, 'no usable reading within stale_after'),
	('2024-08-25 11:45:00+00', 16, 'down', 'polled', 43.9, 'no usable reading within stale_after'),
	('2024-08-25 11:45:00+00', 17, 'down', 'polled', 43.9, 'no usable reading within stale_after'),
	('2024-08-25 11:45:00+00', 1, 'up', 'polled', 43.9, NULL),
	('2024-08-25 11:45:00+00', 2, 'up', 'polled', 43.9, NULL),
	('2024-08-25 11:45:00+00', 3, 'up', 'polled', 43.9, NULL),
	('2024-08-25 11:45:00+00', 4, 'up', 'polled', 43.9, NULL),
	('2024-08-25 11:45:00+00', 5, 'up', 'polled', 43.9, NULL),
	('2024-08-25 11:45:00+00', 6, 'up', 'polled', 43.9, NULL),
	('2024-08-25 11:45:00+00', 7, 'up', 'polled', 43.9, NULL),
	('2024-08-25 11:45:00+00', 8, 'up', 'polled', 43.9, NULL),
	('2024-08-25 11:45:00+00', 9, 'up', 'polled', 43.9, NULL),
	('2024-08-25 11:45:00+00', 10, 'up', 'polled', 43.9, NULL),
	('2024-08-25 11:45:00+00', 11, 'up', 'polled', 43.9, NULL),
	('2024-08-25 11:45:00+00', 12, 'up', 'polled', 43.9, NULL),
	('2024-08-25 11:45:00+00', 13, 'up', 'polled', 43.9, NULL),
	('2024-08-25 11:45:00+00', 18, 'up', 'polled', 43.9, NULL),
	('2024-08-25 11:45:00+00', 19, 'up', 'polled', 43.9, NULL),
	('2024-08-25 11:45:00+00', 0, 'up', 'polled', 43.9, NULL),
	('2024-08-25 12:00:00+00', 14, 'down', 'polled', 63.1, 'no usable reading within stale_after'),
	('2024-08-25 12:00:00+00', 15, 'down', 'polled', 63.1, 'no usable reading within stale_after'),
	('2024-08-25 12:00:00+00', 16, 'down', 'polled', 63.1, 'no usable reading within stale_after'),
	('2024-08-25 12:00:00+00', 17, 'down', 'polled', 63.1, 'no usable reading within stale_after'),
	('2024-08-25 12:00:00+00', 1, 'up', 'polled', 63.1, NULL),
	('2024-08-25 12:00:00+00', 2, 'up', 'polled', 63.1, NULL),
	('2024-08-25 12:00:00+00', 3, 'up', 'polled', 63.1, NULL),
	('2024-08-25 12:00:00+00', 4, 'up', 'polled', 63.1, NULL),
	('2024-08-25 12:00:00+00', 5, 'up', 'polled', 63.1, NULL),
	('2024-08-25 12:00:00+00', 6, 'up', 'polled', 63.1, NULL),
	('2024-08-25 12:00:00+00', 7, 'up', 'polled', 63.1, NULL),
	('2024-08-25 12:00:00+00', 8, 'up', 'polled', 63.1, NULL),
	('2024-08-25 12:00:00+00', 9, 'up', 'polled', 63.1, NULL),
	('2024-08-25 12:00:00+00', 10, 'up', 'polled', 63.1, NULL),
	('2024-08-25 12:00:00+00', 11, 'up', 'polled', 63.1, NULL),
	('2024-08-25 12:00:00+00', 12, 'up', 'polled', 63.1, NULL),
	('2024-08-25 12:00:00+00', 13, 'up', 'polled', 63.1, NULL),
	('2024-08-25 12:00:00+00', 18, 'up', 'polled', 63.1, NULL),
	('2024-08-25 12:00:00+00', 19, 'up', 'polled', 63.1, NULL),
	('2024-08-25 12:00:00+00', 0, 'up', 'polled', 63.1, NULL),
	('2024-08-25 10:45:00+00', 14, 'down', 'polled', 52.0, 'no usable reading within stale_after'),
	('2024-08-25 10:45:00+00', 15, 'down', 'polled', 52.0, 'no usable reading within stale_after'),
	('2024-08-25 10:45:00+00', 16, 'down', 'polled', 52.0, 'no usable reading within stale_after'),
	('2024-08-25 10:45:00+00', 17, 'down', 'polled', 52.0, 'no usable reading within stale_after'),
	('2024-08-25 10:45:00+00', 1, 'up', 'polled', 52.0, NULL),
	('2024-08-25 10:45:00+00', 2, 'up', 'polled', 52.0, NULL),
	('2024-08-25 10:45:00+00', 3, 'up', 'polled', 52.0, NULL),
	('2024-08-25 10:45:00+00', 4, 'up', 'polled', 52.0, NULL),
	('2024-08-25 10:45:00+00', 5, 'up', 'polled', 52.0, NULL),
	('2024-08-25 10:45:00+00', 6, 'up', 'polled', 52.0, NULL),
	('2024-08-25 10:45:00+00', 7, 'up', 'polled', 52.0, NULL),
	('2024-08-25 10:45:00+00', 8, 'up', 'polled', 52.0, NULL),
	('2024-08-25 10:45:00+00', 9, 'up', 'polled', 52.0, NULL),
	('2024-08-25 10:45:00+00', 10, 'up', 'polled', 52.0, NULL),
	('2024-08-25 10:45:00+00', 11, 'up', 'polled', 52.0, NULL),
	('2024-08-25 10:45:00+00', 12, 'up', 'polled', 52.0, NULL),
	('2024-08-25 10:45:00+00', 13, 'up', 'polled', 52.0, NULL),
	('2024-08-25 10:45:00+00', 18, 'up', 'polled', 52.0, NULL),
	('2024-08-25 10:45:00+00', 19, 'up', 'polled', 52.0, NULL),
	('2024-08-25 10:45:00+00', 0, 'up', 'polled', 52.0, NULL),
	('2024-08-25 11:15:00+00', 14, 'down', 'polled', 37.9, 'no usable reading within stale_after'),
	('2024-08-25 11:15:00+00', 15, 'down', 'polled', 37.9, 'no usable reading within stale_after'),
	('2024-08-25 11:15:00+00', 16, 'down', 'polled', 37.9, 'no usable reading within stale_after'),
	('2024-08-25 11:15:00+00', 17, 'down', 'polled', 37.9, 'no usable reading within stale_after'),
	('2024-08-25 11:15:00+00', 1, 'up', 'polled', 37.9, NULL),
	('2024-08-25 11:15:00+00', 2, 'up', 'polled', 37.9, NULL),
	('2024-08-25 11:15:00+00', 3, 'up', 'polled', 37.9, NULL),
	('2024-08-25 11:15:00+00', 4, 'up', 'polled', 37.9, NULL),
	('2024-08-25 11:15:00+00', 5, 'up', 'polled', 37.9, NULL),
	('2024-08-25 11:15:00+00', 6, 'up', 'polled', 37.9, NULL),
	('2024-08-25 11:15:00+00', 7, 'up', 'polled', 37.9, NULL),
	('2024-08-25 11:15:00+00', 8, 'up', 'polled', 37.9, NULL),
	('2024-08-25 11:15:00+00', 9, 'up', 'polled', 37.9, NULL),
	('2024-08-25 11:15:00+00', 10, 'up', 'polled', 37.9, NULL),
	('2024-08-25 11:15:00+00', 11, 'up', 'polled', 37.9, NULL),
	('2024-08-25 11:15:00+00', 12, 'up', 'polled', 37.9, NULL),
	('2024-08-25 11:15:00+00', 13, 'up', 'polled', 37.9, NULL),
	('2024-08-25 11:15:00+00', 18, 'up', 'polled', 37.9, NULL),
	('2024-08-25 11:15:00+00', 19, 'up', 'polled', 37.9, NULL),
	('2024-08-25 11:15:00+00', 0, 'up', 'polled', 37.9, NULL),
	('2024-08-25 11:30:00+00', 14, 'down', 'polled', 24.3, 'no usable reading within stale_after'),
	('2024-08-25 11:30:00+00', 15, 'down', 'polled', 24.3, 'no usable reading within stale_after'),
	('2024-08-25 11:30:00+00', 16, 'down', 'polled', 24.3, 'no usable reading within stale_after'),
	('2024-08-25 11:30:00+00', 17, 'down', 'polled', 24.3, 'no usable reading within stale_after'),
	('2024-08-25 11:30:00+00', 1, 'up', 'polled', 24.3, NULL),
	('2024-08-25 11:30:00+00', 2, 'up', 'polled', 24.3, NULL),
	('2024-08-25 11:30:00+00', 3, 'up', 'polled', 24.3, NULL),
	('2024-08-25 11:30:00+00', 4, 'up', 'polled', 24.3, NULL),
	('2024-08-25 11:30:00+00', 5, 'up', 'polled', 24.3, NULL),
	('2024-08-25 11:30:00+00', 6, 'up', 'polled', 24.3, NULL),
	('2024-08-25 11:30:00+00', 7, 'up', 'polled', 24.3, NULL),
	('2024-08-25 11:30:00+00', 8, 'up', 'polled', 24.3, NULL),
	('2024-08-25 11:30:00+00', 9, 'up', 'polled', 24.3, NULL),
	('2024-08-25 11:30:00+00', 10, 'up', 'polled', 24.3, NULL),
	('2024-08-25 11:30:00+00', 11, 'up', 'polled', 24.3, NULL),
	('2024-08-25 11:30:00+00', 12, 'up', 'polled', 24.3, NULL),
	('2024-08-25 11:30:00+00', 13, 'up', 'polled', 24.3, NULL),
	('2024-08-25 11:30:00+00', 18, 'up', 'polled', 24.3, NULL),
	('2024-08-25 11:30:00+00', 19, 'up', 'polled', 24.3, NULL),
	('2024-08-25 11:30:00+00', 0, 'up', 'polled', 24.3, NULL),
	('2024-08-25 06:30:00+00', 1, 'up', 'derived', NULL, NULL),
	('2024-08-25 06:45:00+00', 1, 'up', 'derived', NULL, NULL),
	('2024-08-25 06:30:00+00', 2, 'up', 'derived', NULL, NULL),
	('2024-08-25 06:45:00+00', 2, 'up', 'derived', NULL, NULL),
	('2024-08-25 06:30:00+00', 3, 'up', 'derived', NULL, NULL),
	('2024-08-25 06:45:00+00', 3, 'up', 'derived', NULL, NULL),
	('2024-08-25 06:30:00+00', 4, 'up', 'derived', NULL, NULL),
	('2024-08-25 06:45:00+00', 4, 'up', 'derived', NULL, NULL),
	('2024-08-25 06:30:00+00', 5, 'up', 'derived', NULL, NULL),
	('2024-08-25 06:45:00+00', 5, 'up', 'derived', NULL, NULL),
	('2024-08-25 06:30:00+00', 6, 'up', 'derived', NULL, NULL),
	('2024-08-25 06:45:00+00', 6, 'up', 'derived', NULL, NULL),
	('2024-08-25 06:30:00+00', 7, 'up', 'derived', NULL, NULL),
	('2024-08-25 06:45:00+00', 7, 'up', 'derived', NULL, NULL),
	('2024-08-25 06:30:00+00', 8, 'up', 'derived', NULL, NULL),
	('2024-08-25 06:45:00+00', 8, 'up', 'derived', NULL, NULL),
	('2024-08-25 06:30:00+00', 9, 'up', 'derived', NULL, NULL),
	('2024-08-25 06:45:00+00', 9, 'up', 'derived', NULL, NULL),
	('2024-08-25 00:00:00+00', 10, 'down', 'derived', NULL, 'no usable reading within stale_after'),
	('2024-08-25 00:15:00+00', 10, 'down', 'derived', NULL, 'no usable reading within stale_after'),
	('2024-08-25 00:30:00+00', 10, 'down', 'derived', NULL, 'no usable reading within stale_after'),
	('2024-08-25 00:45:00+00', 10, 'down', 'derived', NULL, 'no usable reading within stale_after'),
	('2024-08-25 01:00:00+00', 10, 'down', 'derived', NULL, 'no usable reading within stale_after'),
	('2024-08-25 01:15:00+00', 10, 'down', 'derived', NULL, 'no usable reading within stale_after'),
	('2024-08-25 01:30:00+00', 10, 'down', 'derived', NULL, 'no usable reading within stale_after'),
	('2024-08-25 01:45:00+00', 10, 'down', 'derived', NULL, 'no usable reading within stale_after'),
	('2024-08-25 02:00:00+00', 10, 'down', 'derived', NULL, 'no usable reading within stale_after'),
	('2024-08-25 02:15:00+00', 10, 'down', 'derived', NULL, 'no usable reading within stale_after'),
	('2024-08-25 02:30:00+00', 10, 'down', 'derived', NULL, 'no usable reading within stale_after'),
	('2024-08-25 02:45:00+00', 10, 'down', 'derived', NULL, 'no usable reading within stale_after'),
	('2024-08-25 03:00:00+00', 10, 'down', 'derived', NULL, 'no usable reading within stale_after'),
	('2024-08-25 03:15:00+00', 10, 'down', 'derived', NULL, 'no usable reading within stale_after'),
	('2024-08-25 03:30:00+00', 10, 'down', 'derived', NULL, 'no usable reading within stale_after'),
	('2024-08-25 03:45:00+00', 10, 'down', 'derived', NULL, 'no usable reading within stale_after'),
	('2024-08-25 04:00:00+00', 10, 'down', 'derived', NULL, 'no usable reading within stale_after'),
	('2024-08-25 04:15:00+00', 10, 'down', 'derived', NULL, 'no usable reading within stale_after'),
	('2024-08-25 04:30:00+00', 10, 'down', 'derived', NULL, 'no usable reading within stale_after'),
	('2024-08-25 04:45:00+00', 10, 'down', 'derived', NULL, 'no usable reading within stale_after'),
	('2024-08-25 05:00:00+00', 10, 'down', 'derived', NULL, 'no usable reading within stale_after'),
	('2024-08-25 05:15:00+00', 10, 'down', 'derived', NULL, 'no usable reading within stale_after'),
	('2024-08-25 05:30:00+00', 10, 'down', 'derived', NULL, 'no usable reading within stale_after'),
	('2024-08-25 05:45:00+00', 10, 'down', 'derived', NULL, 'no usable reading within stale_after'),
	('2024-08-25 06:00:00+00', 10, 'down', 'derived', NULL, 'no usable reading within stale_after'),
	('2024-08-25 06:15:00+00', 10, 'down', 'derived', NULL, 'no usable reading within stale_after'),
	('2024-08-25 06:30:00+00', 10, 'up', 'derived', NULL, NULL),
	('2024-08-25 06:45:00+00', 10, 'up', 'derived', NULL, NULL),
	('2024-08-25 00:00:00+00', 11, 'down', 'derived', NULL, 'no usable reading within stale_after'),
	('2024-08-25 00:15:00+00', 11, 'down', 'derived', NULL, 'no usable reading within stale_after'),
	('2024-08-25 00:30:00+00', 11, 'down', 'derived', NULL, 'no usable reading within stale_after'),
	('2024-08-25 00:45:00+00', 11, 'down', 'derived', NULL, 'no usable reading within stale_after'),
	('2024-08-25 01:00:00+00', 11, 'down', 'derived', NULL, 'no usable reading within stale_after'),
	('2024-08-25 01:15:00+00', 11, 'down', 'derived', NULL, 'no usable reading within stale_after'),
	('2024-08-25 01:30:00+00', 11, 'down', 'derived', NULL, 'no usable reading within stale_after'),
	('2024-08-25 01:45:00+00', 11, 'down', 'derived', NULL, 'no usable reading within stale_after'),
	('2024-08-25 02:00:00+00', 11, 'down', 'derived', NULL, 'no usable reading within stale_after'),
	('2024-08-25 02:15:00+00', 11, 'down', 'derived', NULL, 'no usable reading within stale_after'),
	('2024-08-25 02:30:00+00', 11, 'down', 'derived', NULL, 'no usable reading within stale_after'),
	('2024-08-25 02:45:00+00', 11, 'down', 'derived', NULL, 'no usable reading within stale_after'),
	('2024-08-25 03:00:00+00', 11, 'down', 'derived', NULL, 'no usable reading within stale_after'),
	('2024-08-25 03:15:00+00', 11, 'down', 'derived', NULL, 'no usable reading within stale_after'),
	('2024-08-25 03:30:00+00', 11, 'down', 'derived', NULL, 'no usable reading within stale_after'),
	('2024-08-25 03:45:00+00', 11, 'down', 'derived', NULL, 'no usable reading within stale_after'),
	('2024-08-25 04:00:00+00', 11, 'down', 'derived', NULL, 'no usable reading within stale_after'),
	('2024-08-25 04:15:00+00', 11, 'down', 'derived', NULL, 'no usable reading within stale_after'),
	('2024-08-25 04:30:00+00', 11, 'down', 'derived', NULL, 'no usable reading within stale_after'),
	('2024-08-25 04:45:00+00', 11, 'down', 'derived', NULL, 'no usable reading within stale_after'),
	('2024-08-25 05:00:00+00', 11, 'down', 'derived', NULL, 'no usable reading within stale_after'),
	('2024-08-25 05:15:00+00', 11, 'down', 'derived', NULL, 'no usable reading within stale_after'),
	('2024-08-25 05:30:00+00', 11, 'down', 'derived', NULL, 'no usable reading within stale_after'),
	('2024-08-25 05:45:00+00', 11, 'down', 'derived', NULL, 'no usable reading within stale_after'),
	('2024-08-25 06:00:00+00', 11, 'down', 'derived', NULL, 'no usable reading within stale_after'),
	('2024-08-25 06:15:00+00', 11, 'down', 'derived', NULL, 'no usable reading within stale_after'),
	('2024-08-25 06:30:00+00', 11, 'up', 'derived', NULL, NULL),
	('2024-08-25 06:45:00+00', 11, 'up', 'derived', NULL, NULL),
	('2024-08-25 06:30:00+00', 12, 'up', 'derived', NULL, NULL),
	('2024-08-25 06:45:00+00', 12, 'up', 'derived', NULL, NULL),
	('2024-08-25 06:30:00+00', 13, 'up', 'derived', NULL, NULL),
	('2024-08-25 06:45:00+00', 13, 'up', 'derived', NULL, NULL),
	('2024-08-25 06:30:00+00', 14, 'up', 'derived', NULL, NULL),
	('2024-08-25 06:45:00+00', 14, 'up', 'derived', NULL, NULL),
	('2024-08-25 06:30:00+00', 15, 'up', 'derived', NULL, NULL),
	('2024-08-25 06:45:00+00', 15, 'up', 'derived', NULL, NULL),
	('2024-08-25 06:30:00+00', 16, 'up', 'derived', NULL, NULL),
	('2024-08-25 06:45:00+00', 16, 'up', 'derived', NULL, NULL),
	('2024-08-25 06:30:00+00', 17, 'up', 'derived', NULL, NULL),
	('2024-08-25 06:45:00+00', 17, 'up', 'derived', NULL, NULL),
	('2024-08-25 06:45:00+00', 18, 'up', 'derived', NULL, NULL),
	('2024-08-25 06:30:00+00', 19, 'up', 'derived', NULL, NULL),
	('2024-08-25 06:45:00+00', 19, 'up', 'derived', NULL, NULL);
INSERT INTO riverwatch.day_subtotals (series_id, since, until, buckets, share_sum, checks, down_events, rtt_count, readings, rtt_sum_ms, value_sum, min_value, max_value) VALUES
	(12, '2024-08-25 00:00:00+00', '2024-08-25 10:00:00+00', 14, 14, 14, 0, 12, 7, 653.6, 49, 7, 7),
	(15, '2024-08-25 00:00:00+00', '2024-08-25 10:00:00+00', 14, 12.00000000000000000000, 14, 1, 12, 2, 653.6, 24, 12, 12),
	(7, '2024-08-25 00:00:00+00', '2024-08-25 10:00:00+00', 14, 14, 14, 0, 12, 7, 653.6, 66.5, 9.5, 9.5),
	(0, '2024-08-25 00:00:00+00', '2024-08-25 10:00:00+00', 12, 12, 12, 0, 12, 0, 653.6, NULL, NULL, NULL),
	(9, '2024-08-25 00:00:00+00', '2024-08-25 10:00:00+00', 14, 14, 14, 0, 12, 7, 653.6, 72.8, 10.4, 10.4),
	(11, '2024-08-25 00:00:00+00', '2024-08-25 10:00:00+00', 40, 14.00000000000000000000, 40, 0, 12, 7, 653.6, 70.5, 7.5, 12),
	(18, '2024-08-25 00:00:00+00', '2024-08-25 10:00:00+00', 13, 9.00000000000000000000, 13, 2, 12, 6, 653.6, 24, 4, 4),
	(8, '2024-08-25 00:00:00+00', '2024-08-25 10:00:00+00', 14, 14, 14, 0, 12, 7, 653.6, 66.7, 9, 10.6),
	(10, '2024-08-25 00:00:00+00', '2024-08-25 10:00:00+00', 40, 14.00000000000000000000, 40, 0, 12, 7, 653.6, 21, 3, 3),
	(17, '2024-08-25 00:00:00+00', '2024-08-25 10:00:00+00', 14, 12.00000000000000000000, 14, 1, 12, 2, 653.6, 6, 3, 3),
	(3, '2024-08-25 00:00:00+00', '2024-08-25 10:00:00+00', 14, 14, 14, 0, 12, 7, 653.6, 77, 11, 11),
	(13, '2024-08-25 00:00:00+00', '2024-08-25 10:00:00+00', 14, 14, 14, 0, 12, 7, 653.6, 56, 8, 8),
	(1, '2024-08-25 00:00:00+00', '2024-08-25 10:00:00+00', 14, 14, 14, 0, 12, 7, 653.6, 84, 12, 12),
	(19, '2024-08-25 00:00:00+00', '2024-08-25 10:00:00+00', 14, 14, 14, 0, 12, 7, 653.6, 25.5, 0.3, 12),
	(16, '2024-08-25 00:00:00+00', '2024-08-25 10:00:00+00', 14, 12.00000000000000000000, 14, 1, 12, 2, 653.6, 17.5, 8.5, 9),
	(5, '2024-08-25 00:00:00+00', '2024-08-25 10:00:00+00', 14, 14, 14, 0, 12, 7, 653.6, 83.2, 10.5, 13),
	(2, '2024-08-25 00:00:00+00', '2024-08-25 10:00:00+00', 14, 14, 14, 0, 12, 7, 653.6, 70.6, 9.8, 10.2),
	(6, '2024-08-25 00:00:00+00', '2024-08-25 10:00:00+00', 14, 14, 14, 0, 12, 7, 653.6, 66.5, 9.5, 9.5),
	(14, '2024-08-25 00:00:00+00', '2024-08-25 10:00:00+00', 14, 12.00000000000000000000, 14, 1, 12, 2, 653.6, 24, 12, 12),
	(4, '2024-08-25 00:00:00+00', '2024-08-25 10:00:00+00', 14, 14, 14, 0, 12, 7, 653.6, 115.2, 16, 17);
INSERT INTO riverwatch.events (event_id, occurred_at, series_id, kind, origin, detail) OVERRIDING SYSTEM VALUE VALUES
	(1, '2024-08-25 06:30:00+00', 1, 'flood', 'observed', '{"value": 12.0, "alarm_id": 1, "category": "minor", "previous": null, "observed_at": "2024-08-25T06:30:00Z"}'),
	(2, '2024-08-25 06:30:00+00', 3, 'flood', 'observed', '{"value": 11.0, "alarm_id": 2, "category": "minor", "previous": null, "observed_at": "2024-08-25T06:30:00Z"}'),
	(3, '2024-08-25 06:30:00+00', 4, 'flood', 'observed', '{"value": 16.8, "alarm_id": 3, "category": "moderate", "previous": null, "observed_at": "2024-08-25T06:30:00Z"}'),
	(4, '2024-08-25 06:30:00+00', 5, 'flood', 'observed', '{"value": 10.5, "alarm_id": 4, "category": "minor", "previous": null, "observed_at": "2024-08-25T06:30:00Z"}'),
	(5, '2024-08-25 06:30:00+00', 8, 'flood', 'observed', '{"value": 10.6, "alarm_id": 5, "category": "minor", "previous": null, "observed_at": "2024-08-25T06:30:00Z"}'),
	(6, '2024-08-25 06:30:00+00', 9, 'flood', 'observed', '{"value": 10.4, "alarm_id": 6, "category": "minor", "previous": null, "observed_at": "2024-08-25T06:30:00Z"}'),
	(7, '2024-08-25 06:30:00+00', 12, 'rule_raised', 'observed', '{"name": "low-field", "since": "2024-08-25T06:30:00Z", "value": 7.0, "alarm_id": 7, "condition": "above 6.00 ft", "observed_at": "2024-08-25T06:30:00Z"}'),
	(8, '2024-08-25 06:30:00+00', 15, 'flood', 'observed', '{"value": 12.0, "alarm_id": 8, "category": "minor", "previous": null, "observed_at": "2024-08-25T06:30:00Z"}'),
	(9, '2024-08-25 06:30:00+00', 19, 'flood', 'observed', '{"value": 12.0, "alarm_id": 9, "category": "minor", "previous": null, "observed_at": "2024-08-25T06:30:00Z"}'),
	(10, '2024-08-25 06:30:00+00', 14, 'flood', 'observed', '{"value": 12.0, "alarm_id": 11, "category": "minor", "previous": null, "observed_at": "2024-08-25T06:30:00Z"}'),
	(11, '2024-08-25 07:00:00+00', 13, 'flood_forecast', 'observed', '{"crest": 11.0, "alarm_id": 10, "category": "minor", "crest_at": "2024-08-27T12:00:00Z", "issued_at": "2024-08-25T06:00:00Z"}'),
	(12, '2024-08-25 07:15:00+00', 3, 'acknowledged', 'user', '{"alarm_id": 2}'),
	(13, '2024-08-25 07:20:00+00', 18, 'stale', 'observed', '{"value": 4, "observed_at": "2024-08-25T07:00:00Z"}'),
	(14, '2024-08-25 07:30:00+00', 2, 'flood', 'observed', '{"value": 10.2, "alarm_id": 12, "category": "minor", "previous": null, "observed_at": "2024-08-25T07:30:00Z"}'),
	(15, '2024-08-25 07:30:00+00', 2, 'acknowledged', 'user', '{"by": "duty", "alarm_id": 12}'),
	(16, '2024-08-25 07:45:00+00', 18, 'outage_opened', 'observed', '{"error": "no usable reading within stale_after", "since": "2024-08-25T07:30:00Z", "value": 4.0, "alarm_id": 13, "observed_at": "2024-08-25T07:00:00Z", "stale_after_seconds": 1200.0}'),
	(17, '2024-08-25 08:00:00+00', 18, 'fresh', 'observed', '{"value": 4, "observed_at": "2024-08-25T08:00:00Z"}'),
	(18, '2024-08-25 08:00:00+00', 4, 'crested', 'observed', '{"value": 17.0, "alarm_id": 3, "observed_at": "2024-08-25T07:00:00Z"}'),
	(19, '2024-08-25 08:00:00+00', 0, 'silenced', 'user', '{"of": "01000026", "until": "2024-08-25T14:00:00Z", "reason": "repairs"}'),
	(20, '2024-08-25 08:15:00+00', 18, 'outage_closed', 'observed', '{"alarm_id": 13, "duration_seconds": 2700}'),
	(21, '2024-08-25 08:30:00+00', 8, 'flood_ended', 'observed', '{"value": 9.0, "alarm_id": 5, "category": null, "previous": "minor", "observed_at": "2024-08-25T08:30:00Z", "duration_seconds": 7200}'),
	(22, '2024-08-25 08:30:00+00', 11, 'unusual_rise', 'observed', '{"test": "far", "usual": 3.05, "value": 11.1, "alarm_id": 14, "observed_at": "2024-08-25T08:30:00Z"}'),
	(23, '2024-08-25 08:30:00+00', 1, 'reminder', 'timer', '{"to": "duty", "alarm_id": 1}'),
	(24, '2024-08-25 08:30:00+00', 9, 'reminder', 'timer', '{"to": "duty", "alarm_id": 6}'),
	(25, '2024-08-25 08:30:00+00', 15, 'reminder', 'timer', '{"to": "duty", "alarm_id": 8}'),
	(26, '2024-08-25 08:30:00+00', 19, 'reminder', 'timer', '{"to": "duty", "alarm_id": 9}'),
	(27, '2024-08-25 08:30:00+00', 14, 'reminder', 'timer', '{"to": "duty", "alarm_id": 11}'),
	(28, '2024-08-25 08:35:00+00', 18, 'stale', 'observed', '{"value": 4, "observed_at": "2024-08-25T08:15:00Z"}'),
	(29, '2024-08-25 09:00:00+00', 18, 'outage_opened', 'observed', '{"error": "no usable reading within stale_after", "since": "2024-08-25T08:45:00Z", "value": 4.0, "alarm_id": 15, "observed_at": "2024-08-25T08:15:00Z", "stale_after_seconds": 1200.0}'),
	(30, '2024-08-25 09:15:00+00', 18, 'fresh', 'observed', '{"value": 4, "observed_at": "2024-08-25T09:15:00Z"}'),
	(31, '2024-08-25 09:15:00+00', 14, 'stale', 'observed', '{"value": 12, "observed_at": "2024-08-25T07:00:00Z"}'),
	(32, '2024-08-25 09:15:00+00', 15, 'stale', 'observed', '{"value": 12, "observed_at": "2024-08-25T07:00:00Z"}'),
	(33, '2024-08-25 09:15:00+00', 16, 'stale', 'observed', '{"value": 9, "observed_at": "2024-08-25T07:00:00Z"}'),
	(34, '2024-08-25 09:15:00+00', 17, 'stale', 'observed', '{"value": 3, "observed_at": "2024-08-25T07:00:00Z"}'),
	(35, '2024-08-25 09:15:00+00', 14, 'silent_in_flood', 'observed', '{"since": "2024-08-25T09:15:00Z", "value": 12.0, "alarm_id": 16, "category": "minor", "observed_at": "2024-08-25T07:00:00Z", "stage_steps": 0, "estimated_rank": 0, "stale_after_seconds": 8100.0}'),
	(36, '2024-08-25 09:15:00+00', 15, 'silent_in_flood', 'observed', '{"since": "2024-08-25T09:15:00Z", "value": 12.0, "alarm_id": 17, "category": "minor", "observed_at": "2024-08-25T07:00:00Z", "stage_steps": 0, "estimated_rank": 0, "stale_after_seconds": 8100.0}'),
	(37, '2024-08-25 09:15:00+00', 16, 'silent_in_high_water', 'observed', '{"since": "2024-08-25T09:15:00Z", "value": 9.0, "reason": "It was rising 1.00 ft an hour, enough to reach its lowest flood stage of 10.00 ft within 6 hours.", "alarm_id": 18, "observed_at": "2024-08-25T07:00:00Z", "stage_steps": 0, "estimated_rank": 0, "stale_after_seconds": 8100.0}'),
	(38, '2024-08-25 09:15:00+00', 19, 'silent_in_flood', 'observed', '{"since": "2024-08-25T09:15:00Z", "value": 12.0, "alarm_id": 20, "category": "minor", "observed_at": "2024-08-25T07:00:00Z", "stage_steps": 0, "estimated_rank": 0, "stale_after_seconds": 8100.0}'),
	(39, '2024-08-25 09:30:00+00', 18, 'outage_closed', 'observed', '{"alarm_id": 15, "duration_seconds": 2700}'),
	(40, '2024-08-25 09:30:00+00', 19, 'sensor_drop', 'observed', '{"since": "2024-08-25T07:30:00Z", "value": 0.3, "before": 12.0, "alarm_id": 19}'),
	(41, '2024-08-25 09:30:00+00', 14, 'nws_rise', 'observed', '{"value": 15.5, "alarm_id": 21, "category": "moderate", "observed_at": "2024-08-25T09:30:00Z"}'),
	(42, '2024-08-25 09:45:00+00', 14, 'outage_opened', 'observed', '{"error": "no usable reading within stale_after", "since": "2024-08-25T09:30:00Z", "value": 12.0, "alarm_id": 22, "observed_at": "2024-08-25T07:00:00Z", "stale_after_seconds": 8100.0}'),
	(47, '2024-08-25 10:00:00+00', 6, 'flood', 'observed', '{"value": 10.5, "alarm_id": 26, "category": "minor", "previous": null, "observed_at": "2024-08-25T10:00:00Z"}'),
	(43, '2024-08-25 09:45:00+00', 15, 'outage_opened', 'observed', '{"error": "no usable reading within stale_after", "since": "2024-08-25T09:30:00Z", "value": 12.0, "alarm_id": 23, "observed_at": "2024-08-25T07:00:00Z", "stale_after_seconds": 8100.0}'),
	(44, '2024-08-25 09:45:00+00', 16, 'outage_opened', 'observed', '{"error": "no usable reading within stale_after", "since": "2024-08-25T09:30:00Z", "value": 9.0, "alarm_id": 24, "observed_at": "2024-08-25T07:00:00Z", "stale_after_seconds": 8100.0}'),
	(45, '2024-08-25 09:45:00+00', 17, 'outage_opened', 'observed', '{"error": "no usable reading within stale_after", "since": "2024-08-25T09:30:00Z", "value": 3.0, "alarm_id": 25, "observed_at": "2024-08-25T07:00:00Z", "stale_after_seconds": 8100.0}'),
	(46, '2024-08-25 09:50:00+00', 18, 'stale', 'observed', '{"value": 4, "observed_at": "2024-08-25T09:30:00Z"}'),
	(63, '2024-08-25 11:30:00+00', 0, 'address_failing', 'observed', '{"name": "remote (b361c8cd86b7)", "error": "address 1 (JSON) answered 503 Service Unavailable", "since": "2024-08-25T11:00:00Z", "alarm_id": 31, "subscriber": "remote"}'),
	(64, '2024-08-25 11:30:00+00', 1, 'reminder', 'timer', '{"to": "duty", "alarm_id": 1}'),
	(65, '2024-08-25 11:30:00+00', 1, 'escalated', 'timer', '{"to": "backup", "alarm_id": 1}'),
	(66, '2024-08-25 11:30:00+00', 4, 'escalated', 'timer', '{"to": "backup", "alarm_id": 3}'),
	(67, '2024-08-25 11:30:00+00', 5, 'escalated', 'timer', '{"to": "backup", "alarm_id": 4}'),
	(68, '2024-08-25 11:30:00+00', 12, 'escalated', 'timer', '{"to": "backup", "name": "low-field", "alarm_id": 7}'),
	(69, '2024-08-25 11:30:00+00', 15, 'escalated', 'timer', '{"to": "backup", "alarm_id": 8}'),
	(70, '2024-08-25 11:30:00+00', 19, 'escalated', 'timer', '{"to": "backup", "alarm_id": 9}'),
	(71, '2024-08-25 11:30:00+00', 14, 'escalated', 'timer', '{"to": "backup", "alarm_id": 21}'),
	(72, '2024-08-25 11:30:00+00', 5, 'reminder', 'timer', '{"to": "pager", "alarm_id": 4}'),
	(73, '2024-08-25 12:00:00+00', 9, 'flood_ended', 'observed', '{"value": 9.4, "alarm_id": 6, "category": null, "previous": "minor", "observed_at": "2024-08-25T12:00:00Z", "duration_seconds": 19800}'),
	(48, '2024-08-25 10:15:00+00', 18, 'outage_opened', 'observed', '{"error": "no usable reading within stale_after", "since": "2024-08-25T10:00:00Z", "value": 4.0, "alarm_id": 27, "observed_at": "2024-08-25T09:30:00Z", "stale_after_seconds": 1200.0}'),
	(49, '2024-08-25 10:15:00+00', 18, 'unreliable', 'observed', '{"since": "2024-08-25T07:45:00Z", "alarm_id": 28}'),
	(50, '2024-08-25 10:15:00+00', 5, 'reminder', 'timer', '{"to": "duty", "alarm_id": 4}'),
	(51, '2024-08-25 10:15:00+00', 11, 'reminder', 'timer', '{"to": "duty", "alarm_id": 14}'),
	(52, '2024-08-25 10:30:00+00', 18, 'fresh', 'observed', '{"value": 4, "observed_at": "2024-08-25T10:30:00Z"}'),
	(53, '2024-08-25 10:45:00+00', 18, 'outage_closed', 'observed', '{"alarm_id": 27, "duration_seconds": 2700}'),
	(54, '2024-08-25 11:00:00+00', 7, 'flood', 'observed', '{"value": 10.5, "alarm_id": 29, "category": "minor", "previous": null, "observed_at": "2024-08-25T11:00:00Z"}'),
	(55, '2024-08-25 11:00:00+00', 10, 'unusual_rise', 'observed', '{"test": "fast", "usual": 3.05, "value": 5.5, "alarm_id": 30, "observed_at": "2024-08-25T11:00:00Z"}'),
	(56, '2024-08-25 11:00:00+00', 4, 'reminder', 'timer', '{"to": "duty", "alarm_id": 3}'),
	(57, '2024-08-25 11:00:00+00', 15, 'reminder', 'timer', '{"to": "duty", "alarm_id": 17}'),
	(58, '2024-08-25 11:00:00+00', 19, 'reminder', 'timer', '{"to": "duty", "alarm_id": 20}'),
	(59, '2024-08-25 11:00:00+00', 14, 'reminder', 'timer', '{"to": "duty", "alarm_id": 16}'),
	(60, '2024-08-25 11:00:00+00', 14, 'reminder', 'timer', '{"to": "duty", "alarm_id": 21}'),
	(61, '2024-08-25 11:00:00+00', 16, 'reminder', 'timer', '{"to": "duty", "alarm_id": 18}'),
	(62, '2024-08-25 11:00:00+00', 0, 'schedule_fired', 'scheduled', '{"to": ["remote"], "digest": "morning", "written_at": "2024-08-25T11:00:00Z"}');
INSERT INTO riverwatch.gauges (site_code, latitude, longitude, note, tier, on_demand, subscribers, configured_name, usgs_name, configured_stages, nws_stages, nws_id, asks_nws, has_own_stages, elevation_code) VALUES
	('01000025', 0, 0, NULL, 'normal', false, 2, 'Stepped River', 'Simulated gauge 01000025', '{"major": 20.0, "minor": 10.0, "moderate": 15.0}', NULL, NULL, true, true, NULL),
	('01000027', 0, 0, NULL, 'normal', false, 2, 'Risen River', 'Simulated gauge 01000027', '{"major": 20.0, "minor": 10.0, "moderate": 15.0}', NULL, NULL, true, true, NULL),
	('01000021', 0, 0, NULL, 'normal', false, 1, 'Reminded River', 'Simulated gauge 01000021', '{"major": 20.0, "minor": 10.0, "moderate": 15.0}', NULL, NULL, true, true, NULL),
	('01000022', 0, 0, NULL, 'normal', false, 1, 'Linked River', 'Simulated gauge 01000022', '{"major": 20.0, "minor": 10.0, "moderate": 15.0}', NULL, NULL, true, true, NULL),
	('01000023', 0, 0, NULL, 'normal', false, 1, 'Commanded River', 'Simulated gauge 01000023', '{"major": 20.0, "minor": 10.0, "moderate": 15.0}', NULL, NULL, true, true, NULL),
	('01000024', 0, 0, NULL, 'normal', false, 1, 'Crested River', 'Simulated gauge 01000024', '{"major": 20.0, "minor": 10.0, "moderate": 15.0}', NULL, NULL, true, true, NULL),
	('01000026', 0, 0, NULL, 'normal', false, 1, 'Muted River', 'Simulated gauge 01000026', '{"major": 20.0, "minor": 10.0, "moderate": 15.0}', NULL, NULL, true, true, NULL),
	('01000028', 0, 0, NULL, 'normal', false, 1, 'Ended River', 'Simulated gauge 01000028', '{"major": 20.0, "minor": 10.0, "moderate": 15.0}', NULL, NULL, true, true, NULL),
	('01000029', 0, 0, NULL, 'normal', false, 1, 'Eased River', 'Simulated gauge 01000029', '{"major": 20.0, "minor": 10.0, "moderate": 15.0}', NULL, NULL, true, true, NULL),
	('01000030', 0, 0, NULL, 'normal', false, 1, 'Fast River', 'Simulated gauge 01000030', '{"major": 20.0, "minor": 10.0, "moderate": 15.0}', NULL, NULL, true, true, NULL),
	('01000031', 0, 0, NULL, 'normal', false, 1, 'Far River', 'Simulated gauge 01000031', '{}', NULL, NULL, true, true, NULL),
	('01000032', 0, 0, NULL, 'normal', false, 1, 'Ruled River', 'Simulated gauge 01000032', '{"major": 20.0, "minor": 10.0, "moderate": 15.0}', NULL, NULL, true, true, NULL),
	('01000035', 0, 0, NULL, 'normal', false, 1, 'Lost River', 'Simulated gauge 01000035', '{"major": 20.0, "minor": 10.0, "moderate": 15.0}', NULL, NULL, true, true, NULL),
	('01000036', 0, 0, NULL, 'normal', false, 1, 'Climbing River', 'Simulated gauge 01000036', '{"major": 20.0, "minor": 10.0, "moderate": 15.0}', NULL, NULL, true, true, NULL),
	('01000033', 0, 0, NULL, 'normal', false, 1, 'Forecast River', 'Simulated gauge 01000033', NULL, '{"major": 20.0, "minor": 10.0, "moderate": 15.0}', NULL, true, false, NULL),
	('01000034', 0, 0, NULL, 'normal', false, 1, 'Observed River', 'Simulated gauge 01000034', NULL, '{"major": 20.0, "minor": 10.0, "moderate": 15.0}', NULL, true, false, NULL),
	('01000037', 0, 0, NULL, 'normal', false, 1, 'Dead River', 'Simulated gauge 01000037', '{"major": 20.0, "minor": 10.0, "moderate": 15.0}', NULL, NULL, true, true, NULL),
	('01000038', 0, 0, NULL, 'normal', false, 1, 'Flaky River', 'Simulated gauge 01000038', '{"major": 20.0, "minor": 10.0, "moderate": 15.0}', NULL, NULL, true, true, NULL),
	('01000039', 0, 0, NULL, 'normal', false, 1, 'Dropped River', 'Simulated gauge 01000039', '{"major": 20.0, "minor": 10.0, "moderate": 15.0}', NULL, NULL, true, true, NULL);
INSERT INTO riverwatch.nws_gauges (site_code, unanswered_since, answered_at, ask_again_at, identifier, measures, stages, flows, observed_at, observed_stage, had_stages, series_id, usable, rejected, datum_offset, earlier_offset, mismatch, compared_to) VALUES
	('01000033', NULL, '2024-08-25 07:00:00+00', '2024-09-01 07:00:00+00', 'FCST1', 'stage', '{"major": 20.0, "minor": 10.0, "moderate": 15.0}', '{}', '2024-08-25 07:00:00+00', 8, false, 13, '{"major": 20.0, "minor": 10.0, "moderate": 15.0}', '{}', 0, NULL, NULL, NULL),
	('01000034', NULL, '2024-08-25 07:00:00+00', '2024-08-26 07:00:00+00', 'OBSV1', 'stage', '{"major": 20.0, "minor": 10.0, "moderate": 15.0}', '{}', '2024-08-25 09:30:00+00', 15.5, false, 14, '{"major": 20.0, "minor": 10.0, "moderate": 15.0}', '{}', NULL, NULL, NULL, '2024-08-25 07:00:00+00'),
	('01000025', NULL, '2024-08-25 07:00:00+00', '2024-09-01 07:00:00+00', NULL, 'stage', '{}', '{}', NULL, NULL, false, NULL, '{}', '{}', NULL, NULL, NULL, NULL),
	('01000027', NULL, '2024-08-25 07:00:00+00', '2024-09-01 07:00:00+00', NULL, 'stage', '{}', '{}', NULL, NULL, false, NULL, '{}', '{}', NULL, NULL, NULL, NULL),
	('01000021', NULL, '2024-08-25 07:00:00+00', '2024-09-01 07:00:00+00', NULL, 'stage', '{}', '{}', NULL, NULL, false, NULL, '{}', '{}', NULL, NULL, NULL, NULL),
	('01000022', NULL, '2024-08-25 07:00:00+00', '2024-09-01 07:00:00+00', NULL, 'stage', '{}', '{}', NULL, NULL, false, NULL, '{}', '{}', NULL, NULL, NULL, NULL),
	('01000023', NULL, '2024-08-25 07:00:00+00', '2024-09-01 07:00:00+00', NULL, 'stage', '{}', '{}', NULL, NULL, false, NULL, '{}', '{}', NULL, NULL, NULL, NULL),
	('01000024', NULL, '2024-08-25 07:00:00+00', '2024-09-01 07:00:00+00', NULL, 'stage', '{}', '{}', NULL, NULL, false, NULL, '{}', '{}', NULL, NULL, NULL, NULL),
	('01000026', NULL, '2024-08-25 07:00:00+00', '2024-09-01 07:00:00+00', NULL, 'stage', '{}', '{}', NULL, NULL, false, NULL, '{}', '{}', NULL, NULL, NULL, NULL),
	('01000028', NULL, '2024-08-25 07:00:00+00', '2024-09-01 07:00:00+00', NULL, 'stage', '{}', '{}', NULL, NULL, false, NULL, '{}', '{}', NULL, NULL, NULL, NULL),
	('01000029', NULL, '2024-08-25 07:00:00+00', '2024-09-01 07:00:00+00', NULL, 'stage', '{}', '{}', NULL, NULL, false, NULL, '{}', '{}', NULL, NULL, NULL, NULL),
	('01000031', NULL, '2024-08-25 07:00:00+00', '2024-09-01 07:00:00+00', NULL, 'stage', '{}', '{}', NULL, NULL, false, NULL, '{}', '{}', NULL, NULL, NULL, NULL),
	('01000035', NULL, '2024-08-25 07:00:00+00', '2024-09-01 07:00:00+00', NULL, 'stage', '{}', '{}', NULL, NULL, false, NULL, '{}', '{}', NULL, NULL, NULL, NULL),
	('01000036', NULL, '2024-08-25 07:00:00+00', '2024-09-01 07:00:00+00', NULL, 'stage', '{}', '{}', NULL, NULL, false, NULL, '{}', '{}', NULL, NULL, NULL, NULL),
	('01000039', NULL, '2024-08-25 07:00:00+00', '2024-09-01 07:00:00+00', NULL, 'stage', '{}', '{}', NULL, NULL, false, NULL, '{}', '{}', NULL, NULL, NULL, NULL),
	('01000030', NULL, '2024-08-25 07:00:00+00', '2024-09-01 07:00:00+00', NULL, 'stage', '{}', '{}', NULL, NULL, false, NULL, '{}', '{}', NULL, NULL, NULL, NULL),
	('01000032', NULL, '2024-08-25 07:00:00+00', '2024-09-01 07:00:00+00', NULL, 'stage', '{}', '{}', NULL, NULL, false, NULL, '{}', '{}', NULL, NULL, NULL, NULL),
	('01000037', NULL, '2024-08-25 07:00:00+00', '2024-09-01 07:00:00+00', NULL, 'stage', '{}', '{}', NULL, NULL, false, NULL, '{}', '{}', NULL, NULL, NULL, NULL),
	('01000038', NULL, '2024-08-25 07:00:00+00', '2024-09-01 07:00:00+00', NULL, 'stage', '{}', '{}', NULL, NULL, false, NULL, '{}', '{}', NULL, NULL, NULL, NULL);
INSERT INTO riverwatch.forecasts (site_code, issued_at, highest_stage, highest_flow, times, stages, flows) VALUES
	('01000033', '2024-08-25 06:00:00+00', 11, 900, '{"2024-08-27 12:00:00+00","2024-08-28 12:00:00+00"}', '{11,9}', '{900,700}');
INSERT INTO riverwatch.inventory (series_id, fetched, newest_at, newest_value, received_at, pruned, frozen, ended_down) VALUES
	(0, '{}', NULL, NULL, NULL, '{}', '{}', '{}'),
	(2, '{["2024-08-24 07:00:00+00","2024-08-25 12:00:00+00")}', '2024-08-25 12:00:00+00', 10.2, '2024-08-25 12:00:00+00', '{}', '{}', '{}'),
	(15, '{["2024-08-24 07:00:00+00","2024-08-25 12:00:00+00")}', '2024-08-25 07:00:00+00', 12, '2024-08-25 07:00:00+00', '{}', '{}', '{}'),
	(9, '{["2024-08-24 07:00:00+00","2024-08-25 12:00:00+00")}', '2024-08-25 12:00:00+00', 9.4, '2024-08-25 12:00:00+00', '{}', '{}', '{}'),
	(8, '{["2024-08-24 07:00:00+00","2024-08-25 12:00:00+00")}', '2024-08-25 12:00:00+00', 9, '2024-08-25 12:00:00+00', '{}', '{}', '{}'),
	(5, '{["2024-08-24 07:00:00+00","2024-08-25 12:00:00+00")}', '2024-08-25 12:00:00+00', 13, '2024-08-25 12:00:00+00', '{}', '{}', '{}'),
	(3, '{["2024-08-24 07:00:00+00","2024-08-25 12:00:00+00")}', '2024-08-25 12:00:00+00', 11, '2024-08-25 12:00:00+00', '{}', '{}', '{}'),
	(16, '{["2024-08-24 07:00:00+00","2024-08-25 12:00:00+00")}', '2024-08-25 07:00:00+00', 9, '2024-08-25 07:00:00+00', '{}', '{}', '{}'),
	(7, '{["2024-08-24 07:00:00+00","2024-08-25 12:00:00+00")}', '2024-08-25 12:00:00+00', 10.5, '2024-08-25 12:00:00+00', '{}', '{}', '{}'),
	(10, '{["2024-08-14 12:00:00+00","2024-08-25 12:00:00+00")}', '2024-08-25 12:00:00+00', 5.5, '2024-08-25 12:00:00+00', '{}', '{}', '{}'),
	(18, '{["2024-08-24 07:00:00+00","2024-08-25 12:00:00+00")}', '2024-08-25 12:00:00+00', 4, '2024-08-25 12:00:00+00', '{}', '{}', '{}'),
	(19, '{["2024-08-24 07:00:00+00","2024-08-25 12:00:00+00")}', '2024-08-25 12:00:00+00', 0.3, '2024-08-25 12:00:00+00', '{}', '{}', '{}'),
	(1, '{["2024-08-24 07:00:00+00","2024-08-25 12:00:00+00")}', '2024-08-25 12:00:00+00', 12, '2024-08-25 12:00:00+00', '{}', '{}', '{}'),
	(11, '{["2024-08-14 12:00:00+00","2024-08-25 12:00:00+00")}', '2024-08-25 12:00:00+00', 12, '2024-08-25 12:00:00+00', '{}', '{}', '{}'),
	(4, '{["2024-08-24 07:00:00+00","2024-08-25 12:00:00+00")}', '2024-08-25 12:00:00+00', 16, '2024-08-25 12:00:00+00', '{}', '{}', '{}'),
	(13, '{["2024-08-24 07:00:00+00","2024-08-25 12:00:00+00")}', '2024-08-25 12:00:00+00', 8, '2024-08-25 12:00:00+00', '{}', '{}', '{}'),
	(17, '{["2024-08-24 07:00:00+00","2024-08-25 12:00:00+00")}', '2024-08-25 07:00:00+00', 3, '2024-08-25 07:00:00+00', '{}', '{}', '{}'),
	(14, '{["2024-08-24 07:00:00+00","2024-08-25 12:00:00+00")}', '2024-08-25 07:00:00+00', 12, '2024-08-25 07:00:00+00', '{}', '{}', '{}'),
	(12, '{["2024-08-24 07:00:00+00","2024-08-25 12:00:00+00")}', '2024-08-25 12:00:00+00', 7, '2024-08-25 12:00:00+00', '{}', '{}', '{}'),
	(6, '{["2024-08-24 07:00:00+00","2024-08-25 12:00:00+00")}', '2024-08-25 12:00:00+00', 10.5, '2024-08-25 12:00:00+00', '{}', '{}', '{}');
INSERT INTO riverwatch.monitoring_state (series_id, last_poll_attempted, last_poll_succeeded, last_data_received, latest_reading_time, latest_reading_value, consecutive_failures, status, status_since, is_stale, stale_since, poll_error, failed_requests, grace_until, polled_to, gap_from) VALUES
	(14, '2024-08-25 12:00:00+00', '2024-08-25 12:00:00+00', '2024-08-25 07:00:00+00', '2024-08-25 07:00:00+00', 12, 0, 'degraded', '2024-08-25 09:15:00+00', true, '2024-08-25 09:15:00+00', NULL, 0, NULL, '2024-08-25 12:00:00+00', NULL),
	(15, '2024-08-25 12:00:00+00', '2024-08-25 12:00:00+00', '2024-08-25 07:00:00+00', '2024-08-25 07:00:00+00', 12, 0, 'degraded', '2024-08-25 09:15:00+00', true, '2024-08-25 09:15:00+00', NULL, 0, NULL, '2024-08-25 12:00:00+00', NULL),
	(16, '2024-08-25 12:00:00+00', '2024-08-25 12:00:00+00', '2024-08-25 07:00:00+00', '2024-08-25 07:00:00+00', 9, 0, 'degraded', '2024-08-25 09:15:00+00', true, '2024-08-25 09:15:00+00', NULL, 0, NULL, '2024-08-25 12:00:00+00', NULL),
	(0, '2024-08-25 12:00:00+00', '2024-08-25 12:00:00+00', NULL, NULL, NULL, 0, 'up', '2024-08-25 07:00:00+00', false, NULL, NULL, 0, NULL, NULL, NULL),
	(5, '2024-08-25 12:00:00+00', '2024-08-25 12:00:00+00', '2024-08-25 12:00:00+00', '2024-08-25 12:00:00+00', 13, 0, 'active', '2024-08-25 07:00:00+00', false, NULL, NULL, 0, NULL, '2024-08-25 12:00:00+00', NULL),
	(7, '2024-08-25 12:00:00+00', '2024-08-25 12:00:00+00', '2024-08-25 12:00:00+00', '2024-08-25 12:00:00+00', 10.5, 0, 'active', '2024-08-25 07:00:00+00', false, NULL, NULL, 0, NULL, '2024-08-25 12:00:00+00', NULL),
	(17, '2024-08-25 12:00:00+00', '2024-08-25 12:00:00+00', '2024-08-25 07:00:00+00', '2024-08-25 07:00:00+00', 3, 0, 'degraded', '2024-08-25 09:15:00+00', true, '2024-08-25 09:15:00+00', NULL, 0, NULL, '2024-08-25 12:00:00+00', NULL),
	(1, '2024-08-25 12:00:00+00', '2024-08-25 12:00:00+00', '2024-08-25 12:00:00+00', '2024-08-25 12:00:00+00', 12, 0, 'active', '2024-08-25 07:00:00+00', false, NULL, NULL, 0, NULL, '2024-08-25 12:00:00+00', NULL),
	(2, '2024-08-25 12:00:00+00', '2024-08-25 12:00:00+00', '2024-08-25 12:00:00+00', '2024-08-25 12:00:00+00', 10.2, 0, 'active', '2024-08-25 07:00:00+00', false, NULL, NULL, 0, NULL, '2024-08-25 12:00:00+00', NULL),
	(3, '2024-08-25 12:00:00+00', '2024-08-25 12:00:00+00', '2024-08-25 12:00:00+00', '2024-08-25 12:00:00+00', 11, 0, 'active', '2024-08-25 07:00:00+00', false, NULL, NULL, 0, NULL, '2024-08-25 12:00:00+00', NULL),
	(4, '2024-08-25 12:00:00+00', '2024-08-25 12:00:00+00', '2024-08-25 12:00:00+00', '2024-08-25 12:00:00+00', 16, 0, 'active', '2024-08-25 07:00:00+00', false, NULL, NULL, 0, NULL, '2024-08-25 12:00:00+00', NULL),
	(6, '2024-08-25 12:00:00+00', '2024-08-25 12:00:00+00', '2024-08-25 12:00:00+00', '2024-08-25 12:00:00+00', 10.5, 0, 'active', '2024-08-25 07:00:00+00', false, NULL, NULL, 0, NULL, '2024-08-25 12:00:00+00', NULL),
	(8, '2024-08-25 12:00:00+00', '2024-08-25 12:00:00+00', '2024-08-25 12:00:00+00', '2024-08-25 12:00:00+00', 9, 0, 'active', '2024-08-25 07:00:00+00', false, NULL, NULL, 0, NULL, '2024-08-25 12:00:00+00', NULL),
	(9, '2024-08-25 12:00:00+00', '2024-08-25 12:00:00+00', '2024-08-25 12:00:00+00', '2024-08-25 12:00:00+00', 9.4, 0, 'active', '2024-08-25 07:00:00+00', false, NULL, NULL, 0, NULL, '2024-08-25 12:00:00+00', NULL),
	(10, '2024-08-25 12:00:00+00', '2024-08-25 12:00:00+00', '2024-08-25 12:00:00+00', '2024-08-25 12:00:00+00', 5.5, 0, 'active', '2024-08-25 07:00:00+00', false, NULL, NULL, 0, NULL, '2024-08-25 12:00:00+00', NULL),
	(11, '2024-08-25 12:00:00+00', '2024-08-25 12:00:00+00', '2024-08-25 12:00:00+00', '2024-08-25 12:00:00+00', 12, 0, 'active', '2024-08-25 07:00:00+00', false, NULL, NULL, 0, NULL, '2024-08-25 12:00:00+00', NULL),
	(12, '2024-08-25 12:00:00+00', '2024-08-25 12:00:00+00', '2024-08-25 12:00:00+00', '2024-08-25 12:00:00+00', 7, 0, 'active', '2024-08-25 07:00:00+00', false, NULL, NULL, 0, NULL, '2024-08-25 12:00:00+00', NULL),
	(13, '2024-08-25 12:00:00+00', '2024-08-25 12:00:00+00', '2024-08-25 12:00:00+00', '2024-08-25 12:00:00+00', 8, 0, 'active', '2024-08-25 07:00:00+00', false, NULL, NULL, 0, NULL, '2024-08-25 12:00:00+00', NULL),
	(18, '2024-08-25 12:00:00+00', '2024-08-25 12:00:00+00', '2024-08-25 12:00:00+00', '2024-08-25 12:00:00+00', 4, 0, 'active', '2024-08-25 10:30:00+00', false, NULL, NULL, 0, NULL, '2024-08-25 12:00:00+00', NULL),
	(19, '2024-08-25 12:00:00+00', '2024-08-25 12:00:00+00', '2024-08-25 12:00:00+00', '2024-08-25 12:00:00+00', 0.3, 0, 'active', '2024-08-25 07:00:00+00', false, NULL, NULL, 0, NULL, '2024-08-25 12:00:00+00', NULL);
INSERT INTO riverwatch.notified (alarm_id, subscriber, rank, unanswered_since, told_at, closed, was_held, escalated, times_worsened, shown_rank, knows_acknowledged, level, highest_level, updates, doublings, is_acknowledged, stepped_at) VALUES
	(7, 'duty', 0, '2024-08-25 07:00:00+00', '2024-08-25 07:00:00+00', false, false, false, 0, 0, false, 7, 7, '{}', 0, false, NULL),
	(10, 'duty', 2, NULL, '2024-08-25 07:00:00+00', false, false, false, 0, 2, false, NULL, NULL, '{}', 0, false, NULL),
	(2, 'duty', 2, NULL, '2024-08-25 07:00:00+00', false, false, false, 0, 2, true, 11, 11, '{}', 0, true, NULL),
	(12, 'duty', 2, NULL, '2024-08-25 07:30:00+00', false, false, false, 0, 2, true, 10.2, 10.2, '{}', 0, true, NULL),
	(5, 'duty', 0, NULL, '2024-08-25 08:30:00+00', true, false, false, 0, 0, false, 9, 10.6, '{}', 0, false, NULL),
	(6, 'duty', 2, '2024-08-25 07:00:00+00', '2024-08-25 08:30:00+00', false, false, false, 0, 2, false, 10.4, 10.4, '{}', 1, false, NULL),
	(13, 'duty', 0, '2024-08-25 07:45:00+00', '2024-08-25 08:30:00+00', true, false, false, 0, 0, false, NULL, NULL, '{}', 0, false, NULL),
	(11, 'duty', -1, NULL, '2024-08-25 09:30:00+00', false, false, false, -1, -1, false, NULL, NULL, '{}', 0, false, NULL),
	(15, 'duty', 0, '2024-08-25 09:00:00+00', '2024-08-25 09:30:00+00', true, false, false, 0, -1, false, NULL, NULL, '{}', 0, false, NULL),
	(25, 'duty', 0, '2024-08-25 09:45:00+00', '2024-08-25 09:45:00+00', false, false, false, 0, 0, false, NULL, NULL, '{}', 0, false, NULL),
	(26, 'duty', -1, NULL, '2024-08-25 10:00:00+00', false, true, false, -1, -1, false, NULL, NULL, '{}', 0, false, NULL),
	(4, 'duty', 2, '2024-08-25 07:00:00+00', '2024-08-25 10:15:00+00', false, false, false, 0, 2, false, 13, 13, '{}', 1, false, '2024-08-25 08:30:00+00'),
	(14, 'duty', 2, '2024-08-25 08:30:00+00', '2024-08-25 10:15:00+00', false, false, false, 0, 2, false, 12, 12, '{}', 1, false, NULL),
	(28, 'duty', 0, NULL, '2024-08-25 10:15:00+00', false, false, false, 0, 0, false, NULL, NULL, '{}', 0, false, NULL),
	(3, 'duty', 3, '2024-08-25 07:00:00+00', '2024-08-25 11:00:00+00', false, false, false, 0, 3, false, 16, 17, '{"crest 2024-08-25T07:00:00Z"}', 2, false, NULL),
	(8, 'duty', 2, '2024-08-25 07:00:00+00', '2024-08-25 11:00:00+00', false, false, false, 0, 2, false, 12, 12, '{}', 1, false, NULL),
	(9, 'duty', 2, '2024-08-25 07:00:00+00', '2024-08-25 11:00:00+00', false, false, false, 0, 2, false, 12, 12, '{}', 1, false, NULL),
	(17, 'duty', 2, '2024-08-25 09:30:00+00', '2024-08-25 11:00:00+00', false, false, false, 0, 2, false, NULL, NULL, '{}', 1, false, NULL),
	(19, 'duty', 0, NULL, '2024-08-25 11:00:00+00', false, false, false, 0, 0, false, NULL, NULL, '{}', 0, false, NULL),
	(20, 'duty', 2, '2024-08-25 09:30:00+00', '2024-08-25 11:00:00+00', false, false, false, 0, 2, false, NULL, NULL, '{}', 1, false, NULL),
	(18, 'duty', 0, '2024-08-25 09:30:00+00', '2024-08-25 11:00:00+00', false, false, false, 0, 0, false, NULL, NULL, '{}', 1, false, NULL),
	(16, 'duty', 2, '2024-08-25 09:30:00+00', '2024-08-25 11:00:00+00', false, false, false, 0, 2, false, NULL, NULL, '{}', 1, false, NULL),
	(21, 'duty', 3, '2024-08-25 07:00:00+00', '2024-08-25 11:00:00+00', false, false, false, 0, 3, false, 15.5, 15.5, '{}', 1, false, NULL),
	(29, 'duty', 2, '2024-08-25 11:00:00+00', '2024-08-25 11:00:00+00', false, false, false, 0, 2, false, 10.5, 10.5, '{}', 0, false, NULL),
	(30, 'duty', 1, NULL, '2024-08-25 11:00:00+00', false, false, false, 0, 1, false, 5.5, 5.5, '{}', 0, false, NULL),
	(29, 'remote', 2, '2024-08-25 11:00:00+00', '2024-08-25 11:00:00+00', false, false, false, 0, 2, false, 10.5, 10.5, '{}', 0, false, NULL),
	(1, 'duty', 2, '2024-08-25 07:00:00+00', '2024-08-25 11:30:00+00', false, false, false, 0, 2, false, 12, 12, '{}', 2, false, NULL),
	(31, 'duty', 0, '2024-08-25 11:30:00+00', '2024-08-25 11:30:00+00', false, false, false, 0, 0, false, NULL, NULL, '{}', 0, false, NULL),
	(4, 'pager', 2, '2024-08-25 07:00:00+00', '2024-08-25 11:30:00+00', false, false, false, 0, 2, false, 13, 13, '{}', 1, false, '2024-08-25 08:30:00+00'),
	(31, 'remote', 0, '2024-08-25 11:30:00+00', '2024-08-25 11:30:00+00', false, false, false, 0, 0, false, NULL, NULL, '{}', 0, false, NULL),
	(31, 'backup', 0, '2024-08-25 11:30:00+00', '2024-08-25 11:30:00+00', false, false, false, 0, 0, false, NULL, NULL, '{}', 0, false, NULL),
	(1, 'backup', 2, '2024-08-25 11:30:00+00', '2024-08-25 11:30:00+00', false, false, true, 0, 2, false, 12, 12, '{}', 0, false, NULL),
	(3, 'backup', 3, '2024-08-25 11:30:00+00', '2024-08-25 11:30:00+00', false, false, true, 0, 3, false, 16, 17, '{"crest 2024-08-25T07:00:00Z"}', 0, false, NULL),
	(4, 'backup', 2, '2024-08-25 11:30:00+00', '2024-08-25 11:30:00+00', false, false, true, 0, 2, false, 13, 13, '{}', 0, false, NULL),
	(7, 'backup', 0, '2024-08-25 11:30:00+00', '2024-08-25 11:30:00+00', false, false, true, 0, 0, false, 7, 7, '{}', 0, false, NULL),
	(8, 'backup', 2, '2024-08-25 11:30:00+00', '2024-08-25 11:30:00+00', false, false, true, 0, 2, false, 12, 12, '{}', 0, false, NULL),
	(17, 'backup', 2, '2024-08-25 11:30:00+00', '2024-08-25 11:30:00+00', false, false, true, 0, 2, false, NULL, NULL, '{}', 0, false, NULL),
	(9, 'backup', 2, '2024-08-25 11:30:00+00', '2024-08-25 11:30:00+00', false, false, true, 0, 2, false, 12, 12, '{}', 0, false, NULL),
	(19, 'backup', 0, NULL, '2024-08-25 11:30:00+00', false, false, true, 0, 0, false, NULL, NULL, '{}', 0, false, NULL),
	(20, 'backup', 2, '2024-08-25 11:30:00+00', '2024-08-25 11:30:00+00', false, false, true, 0, 2, false, NULL, NULL, '{}', 0, false, NULL),
	(21, 'backup', 3, '2024-08-25 11:30:00+00', '2024-08-25 11:30:00+00', false, false, true, 0, 3, false, 15.5, 15.5, '{}', 0, false, NULL),
	(16, 'backup', 2, '2024-08-25 11:30:00+00', '2024-08-25 11:30:00+00', false, false, true, 0, 2, false, NULL, NULL, '{}', 0, false, NULL);
INSERT INTO riverwatch.nws_observations (site_code, observed_at, stage, flow) VALUES
	('01000034', '2024-08-25 09:30:00+00', 15.5, NULL);
INSERT INTO riverwatch.nws_requests (requested_at) VALUES
	('2024-08-25 12:00:00+00'),
	('2024-08-25 12:00:00+00'),
	('2024-08-25 12:00:00+00');
INSERT INTO riverwatch.outages (series_id, start_error, end_error, last_reading_at, ended_unobserved, detected_start, confirmed_at, detected_end, corrected_start, corrected_end) VALUES
	(10, 'no usable reading within stale_after', 'no usable reading within stale_after', '2024-08-24 00:00:00+00', false, '2024-08-25 00:00:00+00', '2024-08-25 00:15:00+00', '2024-08-25 06:45:00+00', NULL, NULL),
	(11, 'no usable reading within stale_after', 'no usable reading within stale_after', '2024-08-24 00:00:00+00', false, '2024-08-25 00:00:00+00', '2024-08-25 00:15:00+00', '2024-08-25 06:45:00+00', NULL, NULL),
	(14, 'no usable reading within stale_after', 'no usable reading within stale_after', '2024-08-25 07:00:00+00', false, '2024-08-25 09:30:00+00', '2024-08-25 09:45:00+00', NULL, NULL, NULL),
	(15, 'no usable reading within stale_after', 'no usable reading within stale_after', '2024-08-25 07:00:00+00', false, '2024-08-25 09:30:00+00', '2024-08-25 09:45:00+00', NULL, NULL, NULL),
	(16, 'no usable reading within stale_after', 'no usable reading within stale_after', '2024-08-25 07:00:00+00', false, '2024-08-25 09:30:00+00', '2024-08-25 09:45:00+00', NULL, NULL, NULL),
	(17, 'no usable reading within stale_after', 'no usable reading within stale_after', '2024-08-25 07:00:00+00', false, '2024-08-25 09:30:00+00', '2024-08-25 09:45:00+00', NULL, NULL, NULL),
	(18, 'no usable reading within stale_after', 'no usable reading within stale_after', '2024-08-25 07:00:00+00', false, '2024-08-25 07:30:00+00', '2024-08-25 07:45:00+00', '2024-08-25 08:15:00+00', NULL, NULL),
	(18, 'no usable reading within stale_after', 'no usable reading within stale_after', '2024-08-25 08:15:00+00', false, '2024-08-25 08:45:00+00', '2024-08-25 09:00:00+00', '2024-08-25 09:30:00+00', NULL, NULL),
	(18, 'no usable reading within stale_after', 'no usable reading within stale_after', '2024-08-25 09:30:00+00', false, '2024-08-25 10:00:00+00', '2024-08-25 10:15:00+00', '2024-08-25 10:45:00+00', NULL, NULL);
INSERT INTO riverwatch.outbox ("position", message_id, subscriber, address_key, kind, tone, title, body, html, created_at, attempts, retry_at, error, sent_at, alert, digest, delivered_to, failing_since, handed_on, named) OVERRIDING SYSTEM VALUE VALUES
	(1, 'rw-ac41548b9231', 'duty', '653d113b0979', 'alert', 'failure', 'Moderate flood: Crested River (01000024) at 17.00 ft (+8 more)', 'Moderate flood: Crested River (01000024) at 17.00 ft
Last stage reading: Sun 25 Aug 07:00 UTC. Rising 0.40 ft an hour.
Next: major flood at 20.00 ft.
https://rivers.example.org/gauges/01000024

Minor flood: Reminded River (01000021) at 12.00 ft
Last stage reading: Sun 25 Aug 07:00 UTC.
Next: moderate flood at 15.00 ft.
https://rivers.example.org/gauges/01000021

Minor flood: Commanded River (01000023) at 11.00 ft
Last stage reading: Sun 25 Aug 07:00 UTC.
Next: moderate flood at 15.00 ft.
https://rivers.example.org/gauges/01000023

Minor flood: Stepped River (01000025) at 10.50 ft
Last stage reading: Sun 25 Aug 07:00 UTC.
Next: moderate flood at 15.00 ft.
https://rivers.example.org/gauges/01000025

Minor flood: Ended River (01000028) at 10.40 ft
Last stage reading: Sun 25 Aug 07:00 UTC. Falling 0.40 ft an hour.
Highest so far: 10.60 ft (minor), Sun 25 Aug 06:30 UTC.
The threshold for minor flood is 10.00 ft.
https://rivers.example.org/gauges/01000028

Minor flood: Eased River (01000029) at 10.40 ft
Last stage reading: Sun 25 Aug 07:00 UTC.
Next: moderate flood at 15.00 ft.
https://rivers.example.org/gauges/01000029

Minor flood: Lost River (01000035) at 12.00 ft
Last stage reading: Sun 25 Aug 07:00 UTC.
Next: moderate flood at 15.00 ft.
https://rivers.example.org/gauges/01000035

Minor flood: Dropped River (01000039) at 12.00 ft
Last stage reading: Sun 25 Aug 07:00 UTC.
Next: moderate flood at 15.00 ft.
https://rivers.example.org/gauges/01000039

low-field: Ruled River (01000032) above 6.00 ft
Last stage 7.00 ft at Sun 25 Aug 07:00 UTC.
Above 6.00 ft since Sun 25 Aug 06:30 UTC.
Next: minor flood at 10.00 ft.
https://rivers.example.org/gauges/01000032

Acknowledge: https://rivers.example.org/ack/

As of Sun 25 Aug 07:00 UTC. USGS data is provisional. Ref rw-ac41548b9231', NULL, '2024-08-25 07:00:00+00', 1, NULL, NULL, '2024-08-25 07:00:00+00', '{"answer": "Acknowledge: https://rivers.example.org/ack/", "blocks": [{"page": {"key": "rw-d492aad1ed9b", "is_new": true, "raised": [3], "still_open": [3]}, "rank": 3, "tone": "failure", "about": "01000024", "gauge": "Crested River (01000024)", "level": "17.00 ft", "lines": [{"text": "Last stage reading: Sun 25 Aug 07:00 UTC. Rising 0.40 ft an hour.", "detail": "reading"}, {"text": "Next: major flood at 20.00 ft.", "detail": "outlook"}, {"text": "https://rivers.example.org/gauges/01000024", "detail": "link"}], "title": "Moderate flood: Crested River (01000024) at 17.00 ft", "alarms": [{"kind": "flood", "value": 17.0, "reason": "WORSE", "is_open": true, "alarm_id": 3, "category": "moderate", "is_urgent": true, "site_code": "01000024", "site_name": "Crested River", "observed_at": "2024-08-25T07:00:00Z", "highest_rank": 3, "is_withdrawn": false, "highest_level": 17.0, "parameter_code": "00065"}], "novelty": 1, "summary": "Moderate flood: Crested River at 17.00 ft", "can_wait": false, "headline": "Moderate flood: Crested River (01000024) at 17.00 ft", "is_urgent": true, "acknowledges": [3]}, {"page": {"key": "rw-eb75bfc46087", "is_new": true, "raised": [1], "still_open": [1]}, "rank": 2, "tone": "failure", "about": "01000021", "gauge": "Reminded River (01000021)", "level": "12.00 ft", "lines": [{"text": "Last stage reading: Sun 25 Aug 07:00 UTC.", "detail": "reading"}, {"text": "Next: moderate flood at 15.00 ft.", "detail": "outlook"}, {"text": "https://rivers.example.org/gauges/01000021", "detail": "link"}], "title": "Minor flood: Reminded River (01000021) at 12.00 ft", "alarms": [{"kind": "flood", "value": 12.0, "reason": "WORSE", "is_open": true, "alarm_id": 1, "category": "minor", "is_urgent": true, "site_code": "01000021", "site_name": "Reminded River", "observed_at": "2024-08-25T07:00:00Z", "highest_rank": 2, "is_withdrawn": false, "highest_level": 12.0, "parameter_code": "00065"}], "novelty": 1, "summary": "Minor flood: Reminded River at 12.00 ft", "can_wait": false, "headline": "Minor flood: Reminded River (01000021) at 12.00 ft", "is_urgent": true, "acknowledges": [1]}, {"page": {"key": "rw-f0fc32404085", "is_new": true, "raised": [2], "still_open": [2]}, "rank": 2, "tone": "failure", "about": "01000023", "gauge": "Commanded River (01000023)", "level": "11.00 ft", "lines": [{"text": "Last stage reading: Sun 25 Aug 07:00 UTC.", "detail": "reading"}, {"text": "Next: moderate flood at 15.00 ft.", "detail": "outlook"}, {"text": "https://rivers.example.org/gauges/01000023", "detail": "link"}], "title": "Minor flood: Commanded River (01000023) at 11.00 ft", "alarms": [{"kind": "flood", "value": 11.0, "reason": "WORSE", "is_open": true, "alarm_id": 2, "category": "minor", "is_urgent": true, "site_code": "01000023", "site_name": "Commanded River", "observed_at": "2024-08-25T07:00:00Z", "highest_rank": 2, "is_withdrawn": false, "highest_level": 11.0, "parameter_code": "00065"}], "novelty": 1, "summary": "Minor flood: Commanded River at 11.00 ft", "can_wait": false, "headline": "Minor flood: Commanded River (01000023) at 11.00 ft", "is_urgent": true, "acknowledges": [2]}, {"page": {"key": "rw-109021d2293f", "is_new": true, "raised": [4], "still_open": [4]}, "rank": 2, "tone": "failure", "about": "01000025", "gauge": "Stepped River (01000025)", "level": "10.50 ft", "lines": [{"text": "Last stage reading: Sun 25 Aug 07:00 UTC.", "detail": "reading"}, {"text": "Next: moderate flood at 15.00 ft.", "detail": "outlook"}, {"text": "https://rivers.example.org/gauges/01000025", "detail": "link"}], "title": "Minor flood: Stepped River (01000025) at 10.50 ft", "alarms": [{"kind": "flood", "value": 10.5, "reason": "WORSE", "is_open": true, "alarm_id": 4, "category": "minor", "is_urgent": true, "site_code": "01000025", "site_name": "Stepped River", "observed_at": "2024-08-25T07:00:00Z", "highest_rank": 2, "is_withdrawn": false, "highest_level": 10.5, "parameter_code": "00065"}], "novelty": 1, "summary": "Minor flood: Stepped River at 10.50 ft", "can_wait": false, "headline": "Minor flood: Stepped River (01000025) at 10.50 ft", "is_urgent": true, "acknowledges": [4]}, {"page": {"key": "rw-5497b8f3452a", "is_new": true, "raised": [5], "still_open": [5]}, "rank": 2, "tone": "failure", "about": "01000028", "gauge": "Ended River (01000028)", "level": "10.40 ft", "lines": [{"text": "Last stage reading: Sun 25 Aug 07:00 UTC. Falling 0.40 ft an hour.", "detail": "reading"}, {"text": "Highest so far: 10.60 ft (minor), Sun 25 Aug 06:30 UTC.", "detail": "remark"}, {"text": "The threshold for minor flood is 10.00 ft.", "detail": "outlook"}, {"text": "https://rivers.example.org/gauges/01000028", "detail": "link"}], "title": "Minor flood: Ended River (01000028) at 10.40 ft", "alarms": [{"kind": "flood", "value": 10.4, "reason": "WORSE", "is_open": true, "alarm_id": 5, "category": "minor", "is_urgent": true, "site_code": "01000028", "site_name": "Ended River", "observed_at": "2024-08-25T07:00:00Z", "highest_rank": 2, "is_withdrawn": false, "highest_level": 10.6, "parameter_code": "00065"}], "novelty": 1, "summary": "Minor flood: Ended River at 10.40 ft", "can_wait": false, "headline": "Minor flood: Ended River (01000028) at 10.40 ft", "is_urgent": true, "acknowledges": [5]}, {"page": {"key": "rw-c02a5290fd81", "is_new": true, "raised": [6], "still_open": [6]}, "rank": 2, "tone": "failure", "about": "01000029", "gauge": "Eased River (01000029)", "level": "10.40 ft", "lines": [{"text": "Last stage reading: Sun 25 Aug 07:00 UTC.", "detail": "reading"}, {"text": "Next: moderate flood at 15.00 ft.", "detail": "outlook"}, {"text": "https://rivers.example.org/gauges/01000029", "detail": "link"}], "title": "Minor flood: Eased River (01000029) at 10.40 ft", "alarms": [{"kind": "flood", "value": 10.4, "reason": "WORSE", "is_open": true, "alarm_id": 6, "category": "minor", "is_urgent": true, "site_code": "01000029", "site_name": "Eased River", "observed_at": "2024-08-25T07:00:00Z", "highest_rank": 2, "is_withdrawn": false, "highest_level": 10.4, "parameter_code": "00065"}], "novelty": 1, "summary": "Minor flood: Eased River at 10.40 ft", "can_wait": false, "headline": "Minor flood: Eased River (01000029) at 10.40 ft", "is_urgent": true, "acknowledges": [6]}, {"page": {"key": "rw-d7a3d0ea0e60", "is_new": true, "raised": [8], "still_open": [8]}, "rank": 2, "tone": "failure", "about": "01000035", "gauge": "Lost River (01000035)", "level": "12.00 ft", "lines": [{"text": "Last stage reading: Sun 25 Aug 07:00 UTC.", "detail": "reading"}, {"text": "Next: moderate flood at 15.00 ft.", "detail": "outlook"}, {"text": "https://rivers.example.org/gauges/01000035", "detail": "link"}], "title": "Minor flood: Lost River (01000035) at 12.00 ft", "alarms": [{"kind": "flood", "value": 12.0, "reason": "WORSE", "is_open": true, "alarm_id": 8, "category": "minor", "is_urgent": true, "site_code": "01000035", "site_name": "Lost River", "observed_at": "2024-08-25T07:00:00Z", "highest_rank": 2, "is_withdrawn": false, "highest_level": 12.0, "parameter_code": "00065"}], "novelty": 1, "summary": "Minor flood: Lost River at 12.00 ft", "can_wait": false, "headline": "Minor flood: Lost River (01000035) at 12.00 ft", "is_urgent": true, "acknowledges": [8]}, {"page": {"key": "rw-7d8173d8e232", "is_new": true, "raised": [9], "still_open": [9]}, "rank": 2, "tone": "failure", "about": "01000039", "gauge": "Dropped River (01000039)", "level": "12.00 ft", "lines": [{"text": "Last stage reading: Sun 25 Aug 07:00 UTC.", "detail": "reading"}, {"text": "Next: moderate flood at 15.00 ft.", "detail": "outlook"}, {"text": "https://rivers.example.org/gauges/01000039", "detail": "link"}], "title": "Minor flood: Dropped River (01000039) at 12.00 ft", "alarms": [{"kind": "flood", "value": 12.0, "reason": "WORSE", "is_open": true, "alarm_id": 9, "category": "minor", "is_urgent": true, "site_code": "01000039", "site_name": "Dropped River", "observed_at": "2024-08-25T07:00:00Z", "highest_rank": 2, "is_withdrawn": false, "highest_level": 12.0, "parameter_code": "00065"}], "novelty": 1, "summary": "Minor flood: Dropped River at 12.00 ft", "can_wait": false, "headline": "Minor flood: Dropped River (01000039) at 12.00 ft", "is_urgent": true, "acknowledges": [9]}, {"page": {"key": "rw-0afd40e495e4", "is_new": true, "raised": [7], "still_open": [7]}, "rank": 0, "tone": "warning", "about": "01000032", "gauge": "Ruled River (01000032)", "level": "", "lines": [{"text": "Last stage 7.00 ft at Sun 25 Aug 07:00 UTC.", "detail": "reading"}, {"text": "Above 6.00 ft since Sun 25 Aug 06:30 UTC.", "detail": "remark"}, {"text": "Next: minor flood at 10.00 ft.", "detail": "outlook"}, {"text": "https://rivers.example.org/gauges/01000032", "detail": "link"}], "title": "low-field: Ruled River (01000032) above 6.00 ft", "alarms": [{"kind": "rule", "value": 7.0, "reason": "WORSE", "is_open": true, "alarm_id": 7, "category": null, "is_urgent": false, "site_code": "01000032", "site_name": "Ruled River", "observed_at": "2024-08-25T07:00:00Z", "highest_rank": 0, "is_withdrawn": false, "highest_level": 7.0, "parameter_code": "00065"}], "novelty": 2, "summary": "low-field: Ruled River above 6.00 ft, last reading 7.00 ft", "can_wait": false, "headline": "low-field: Ruled River (01000032) above 6.00 ft", "is_urgent": false, "acknowledges": [7]}], "ack_url": "https://rivers.example.org/ack/", "mentions": [{"heard": -1, "reason": "WORSE", "is_step": false, "told_at": null, "updates": [], "alarm_id": 1, "has_eased": false, "has_faded": false, "told_level": null, "is_acknowledged": false}, {"heard": -1, "reason": "WORSE", "is_step": false, "told_at": null, "updates": [], "alarm_id": 2, "has_eased": false, "has_faded": false, "told_level": null, "is_acknowledged": false}, {"heard": -1, "reason": "WORSE", "is_step": false, "told_at": null, "updates": [], "alarm_id": 3, "has_eased": false, "has_faded": false, "told_level": null, "is_acknowledged": false}, {"heard": -1, "reason": "WORSE", "is_step": false, "told_at": null, "updates": [], "alarm_id": 4, "has_eased": false, "has_faded": false, "told_level": null, "is_acknowledged": false}, {"heard": -1, "reason": "WORSE", "is_step": false, "told_at": null, "updates": [], "alarm_id": 5, "has_eased": false, "has_faded": false, "told_level": null, "is_acknowledged": false}, {"heard": -1, "reason": "WORSE", "is_step": false, "told_at": null, "updates": [], "alarm_id": 6, "has_eased": false, "has_faded": false, "told_level": null, "is_acknowledged": false}, {"heard": -1, "reason": "WORSE", "is_step": false, "told_at": null, "updates": [], "alarm_id": 7, "has_eased": false, "has_faded": false, "told_level": null, "is_acknowledged": false}, {"heard": -1, "reason": "WORSE", "is_step": false, "told_at": null, "updates": [], "alarm_id": 8, "has_eased": false, "has_faded": false, "told_level": null, "is_acknowledged": false}, {"heard": -1, "reason": "WORSE", "is_step": false, "told_at": null, "updates": [], "alarm_id": 9, "has_eased": false, "has_faded": false, "told_level": null, "is_acknowledged": false}], "is_urgent": true, "signature": "As of Sun 25 Aug 07:00 UTC. USGS data is provisional. Ref rw-ac41548b9231"}', NULL, '{all}', NULL, false, '{}'),
	(2, 'rw-6ef2593f1344', 'pager', 'c53dba697aee', 'alert', 'failure', 'Minor flood: Stepped River (01000025) at 10.50 ft', 'Last stage reading: Sun 25 Aug 07:00 UTC.
Next: moderate flood at 15.00 ft.
https://rivers.example.org/gauges/01000025

Acknowledge: https://rivers.example.org/ack/

As of Sun 25 Aug 07:00 UTC. USGS data is provisional. Ref rw-6ef2593f1344', NULL, '2024-08-25 07:00:00+00', 1, NULL, NULL, '2024-08-25 07:00:00+00', '{"answer": "Acknowledge: https://rivers.example.org/ack/", "blocks": [{"page": {"key": "rw-109021d2293f", "is_new": true, "raised": [4], "still_open": [4]}, "rank": 2, "tone": "failure", "about": "01000025", "gauge": "Stepped River (01000025)", "level": "10.50 ft", "lines": [{"text": "Last stage reading: Sun 25 Aug 07:00 UTC.", "detail": "reading"}, {"text": "Next: moderate flood at 15.00 ft.", "detail": "outlook"}, {"text": "https://rivers.example.org/gauges/01000025", "detail": "link"}], "title": "Minor flood: Stepped River (01000025) at 10.50 ft", "alarms": [{"kind": "flood", "value": 10.5, "reason": "WORSE", "is_open": true, "alarm_id": 4, "category": "minor", "is_urgent": true, "site_code": "01000025", "site_name": "Stepped River", "observed_at": "2024-08-25T07:00:00Z", "highest_rank": 2, "is_withdrawn": false, "highest_level": 10.5, "parameter_code": "00065"}], "novelty": 1, "summary": "Minor flood: Stepped River at 10.50 ft", "can_wait": false, "headline": "Minor flood: Stepped River (01000025) at 10.50 ft", "is_urgent": true, "acknowledges": [4]}], "ack_url": "https://rivers.example.org/ack/", "mentions": [{"heard": -1, "reason": "WORSE", "is_step": false, "told_at": null, "updates": [], "alarm_id": 4, "has_eased": false, "has_faded": false, "told_level": null, "is_acknowledged": false}], "is_urgent": true, "signature": "As of Sun 25 Aug 07:00 UTC. USGS data is provisional. Ref rw-6ef2593f1344"}', NULL, '{all}', NULL, false, '{}'),
	(6, 'rw-c82f19420cf1', 'duty', '653d113b0979', 'alert', 'failure', 'Minor flood, up 2.50 ft: Stepped River at 13.00 ft (+9 more)', 'Moderate flood crest: Crested River (01000024) 17.00 ft, now 16.20 ft
Last stage reading: Sun 25 Aug 08:30 UTC. Falling 0.40 ft an hour. Down 0.80 ft since the last message.
It crested at 17.00 ft (moderate) at Sun 25 Aug 07:00 UTC.
The threshold for moderate flood is 15.00 ft.
https://rivers.example.org/gauges/01000024

Minor flood, up 2.50 ft: Stepped River (01000025) at 13.00 ft
Last stage reading: Sun 25 Aug 08:30 UTC. Rising 1.60 ft an hour. Up 2.50 ft since the last message.
Next: moderate flood at 15.00 ft.
https://rivers.example.org/gauges/01000025

Minor flood: Reminded River (01000021) at 12.00 ft
Last stage reading: Sun 25 Aug 08:30 UTC.
Next: moderate flood at 15.00 ft.
https://rivers.example.org/gauges/01000021

Minor flood: Eased River (01000029) at 10.40 ft
Last stage reading: Sun 25 Aug 08:30 UTC.
Next: moderate flood at 15.00 ft.
https://rivers.example.org/gauges/01000029

Minor flood: Lost River (01000035) at 12.00 ft
Last stage reading: Sun 25 Aug 07:00 UTC, 1 h 30 min ago.
Next: moderate flood at 15.00 ft.
https://rivers.example.org/gauges/01000035

Minor flood: Dropped River (01000039) at 12.00 ft
Last stage reading: Sun 25 Aug 07:00 UTC, 1 h 30 min ago.
Next: moderate flood at 15.00 ft.
https://rivers.example.org/gauges/01000039

Minor flood: Observed River (01000034) at 12.00 ft
Last stage reading: Sun 25 Aug 07:00 UTC, 1 h 30 min ago.
Next: moderate flood at 15.00 ft.
https://rivers.example.org/gauges/01000034

Unusual rise: Far River (01000031) at 11.10 ft
Last stage reading: Sun 25 Aug 08:30 UTC. Rising 1.80 ft an hour.
It is 8 ft above its usual level of 3.05 ft.
https://rivers.example.org/gauges/01000031

Out of flood: Ended River (01000028) at 9.00 ft
Last stage reading: Sun 25 Aug 08:30 UTC. Down 1.40 ft since the last message.
It crested at 10.60 ft (minor) at Sun 25 Aug 06:30 UTC. The alarm lasted 2 h.
https://rivers.example.org/gauges/01000028

Gauge reporting again: Flaky River (01000038)
Last stage 4.00 ft at Sun 25 Aug 08:15 UTC, 15 min ago.
The outage lasted 45 min, from Sun 25 Aug 07:30 UTC.
https://rivers.example.org/gauges/01000038

Acknowledge: https://rivers.example.org/ack/

As of Sun 25 Aug 08:30 UTC. USGS data is provisional. Ref rw-c82f19420cf1', NULL, '2024-08-25 08:30:00+00', 1, NULL, NULL, '2024-08-25 08:30:00+00', '{"answer": "Acknowledge: https://rivers.example.org/ack/", "blocks": [{"page": {"key": null, "is_new": false, "raised": [], "still_open": [3]}, "rank": 3, "tone": "failure", "about": "01000024", "gauge": "Crested River (01000024)", "level": "16.20 ft", "lines": [{"text": "Last stage reading: Sun 25 Aug 08:30 UTC. Falling 0.40 ft an hour. Down 0.80 ft since the last message.", "detail": "reading"}, {"text": "It crested at 17.00 ft (moderate) at Sun 25 Aug 07:00 UTC.", "detail": "remark"}, {"text": "The threshold for moderate flood is 15.00 ft.", "detail": "outlook"}, {"text": "https://rivers.example.org/gauges/01000024", "detail": "link"}], "title": "Moderate flood crest: Crested River 17.00 ft, now 16.20 ft", "alarms": [{"kind": "flood", "value": 16.2, "reason": "UPDATED", "is_open": true, "alarm_id": 3, "category": "moderate", "is_urgent": true, "site_code": "01000024", "site_name": "Crested River", "observed_at": "2024-08-25T08:30:00Z", "highest_rank": 3, "is_withdrawn": false, "highest_level": 17.0, "parameter_code": "00065"}], "novelty": 2, "summary": "Moderate flood crest: Crested River 17.00 ft, now 16.20 ft", "can_wait": true, "headline": "Moderate flood crest: Crested River (01000024) 17.00 ft, now 16.20 ft", "is_urgent": false, "acknowledges": [3]}, {"page": {"key": "rw-6c77f09d20b6", "is_new": true, "raised": [4], "still_open": [4]}, "rank": 2, "tone": "failure", "about": "01000025", "gauge": "Stepped River (01000025)", "level": "13.00 ft", "lines": [{"text": "Last stage reading: Sun 25 Aug 08:30 UTC. Rising 1.60 ft an hour. Up 2.50 ft since the last message.", "detail": "reading"}, {"text": "Next: moderate flood at 15.00 ft.", "detail": "outlook"}, {"text": "https://rivers.example.org/gauges/01000025", "detail": "link"}], "title": "Minor flood, up 2.50 ft: Stepped River (01000025) at 13.00 ft", "alarms": [{"kind": "flood", "value": 13.0, "reason": "WORSE", "is_open": true, "alarm_id": 4, "category": "minor", "is_urgent": true, "site_code": "01000025", "site_name": "Stepped River", "observed_at": "2024-08-25T08:30:00Z", "highest_rank": 2, "is_withdrawn": false, "highest_level": 13.0, "parameter_code": "00065"}], "novelty": 1, "summary": "Minor flood, up 2.50 ft: Stepped River at 13.00 ft", "can_wait": false, "headline": "Minor flood, up 2.50 ft: Stepped River (01000025) at 13.00 ft", "is_urgent": true, "acknowledges": [4]}, {"page": {"key": "rw-7186852839e9", "is_new": false, "raised": [1], "still_open": [1]}, "rank": 2, "tone": "failure", "about": "01000021", "gauge": "Reminded River (01000021)", "level": "12.00 ft", "lines": [{"text": "Last stage reading: Sun 25 Aug 08:30 UTC.", "detail": "reading"}, {"text": "Next: moderate flood at 15.00 ft.", "detail": "outlook"}, {"text": "https://rivers.example.org/gauges/01000021", "detail": "link"}], "title": "Still: Minor flood: Reminded River (01000021) at 12.00 ft", "alarms": [{"kind": "flood", "value": 12.0, "reason": "REMINDER", "is_open": true, "alarm_id": 1, "category": "minor", "is_urgent": true, "site_code": "01000021", "site_name": "Reminded River", "observed_at": "2024-08-25T08:30:00Z", "highest_rank": 2, "is_withdrawn": false, "highest_level": 12.0, "parameter_code": "00065"}], "novelty": 3, "summary": "Still: Minor flood: Reminded River at 12.00 ft", "can_wait": false, "headline": "Minor flood: Reminded River (01000021) at 12.00 ft", "is_urgent": true, "acknowledges": [1]}, {"page": {"key": "rw-ba05ec33adfd", "is_new": false, "raised": [6], "still_open": [6]}, "rank": 2, "tone": "failure", "about": "01000029", "gauge": "Eased River (01000029)", "level": "10.40 ft", "lines": [{"text": "Last stage reading: Sun 25 Aug 08:30 UTC.", "detail": "reading"}, {"text": "Next: moderate flood at 15.00 ft.", "detail": "outlook"}, {"text": "https://rivers.example.org/gauges/01000029", "detail": "link"}], "title": "Still: Minor flood: Eased River (01000029) at 10.40 ft", "alarms": [{"kind": "flood", "value": 10.4, "reason": "REMINDER", "is_open": true, "alarm_id": 6, "category": "minor", "is_urgent": true, "site_code": "01000029", "site_name": "Eased River", "observed_at": "2024-08-25T08:30:00Z", "highest_rank": 2, "is_withdrawn": false, "highest_level": 10.4, "parameter_code": "00065"}], "novelty": 3, "summary": "Still: Minor flood: Eased River at 10.40 ft", "can_wait": false, "headline": "Minor flood: Eased River (01000029) at 10.40 ft", "is_urgent": true, "acknowledges": [6]}, {"page": {"key": "rw-d7a3d0ea0e60", "is_new": false, "raised": [8], "still_open": [8]}, "rank": 2, "tone": "failure", "about": "01000035", "gauge": "Lost River (01000035)", "level": "12.00 ft", "lines": [{"text": "Last stage reading: Sun 25 Aug 07:00 UTC, 1 h 30 min ago.", "detail": "reading"}, {"text": "Next: moderate flood at 15.00 ft.", "detail": "outlook"}, {"text": "https://rivers.example.org/gauges/01000035", "detail": "link"}], "title": "Still: Minor flood: Lost River (01000035) at 12.00 ft", "alarms": [{"kind": "flood", "value": 12.0, "reason": "REMINDER", "is_open": true, "alarm_id": 8, "category": "minor", "is_urgent": true, "site_code": "01000035", "site_name": "Lost River", "observed_at": "2024-08-25T07:00:00Z", "highest_rank": 2, "is_withdrawn": false, "highest_level": 12.0, "parameter_code": "00065"}], "novelty": 3, "summary": "Still: Minor flood: Lost River at 12.00 ft", "can_wait": false, "headline": "Minor flood: Lost River (01000035) at 12.00 ft", "is_urgent": true, "acknowledges": [8]}, {"page": {"key": "rw-7d8173d8e232", "is_new": false, "raised": [9], "still_open": [9]}, "rank": 2, "tone": "failure", "about": "01000039", "gauge": "Dropped River (01000039)", "level": "12.00 ft", "lines": [{"text": "Last stage reading: Sun 25 Aug 07:00 UTC, 1 h 30 min ago.", "detail": "reading"}, {"text": "Next: moderate flood at 15.00 ft.", "detail": "outlook"}, {"text": "https://rivers.example.org/gauges/01000039", "detail": "link"}], "title": "Still: Minor flood: Dropped River (01000039) at 12.00 ft", "alarms": [{"kind": "flood", "value": 12.0, "reason": "REMINDER", "is_open": true, "alarm_id": 9, "category": "minor", "is_urgent": true, "site_code": "01000039", "site_name": "Dropped River", "observed_at": "2024-08-25T07:00:00Z", "highest_rank": 2, "is_withdrawn": false, "highest_level": 12.0, "parameter_code": "00065"}], "novelty": 3, "summary": "Still: Minor flood: Dropped River at 12.00 ft", "can_wait": false, "headline": "Minor flood: Dropped River (01000039) at 12.00 ft", "is_urgent": true, "acknowledges": [9]}, {"page": {"key": "rw-0a32ce718e65", "is_new": false, "raised": [11], "still_open": [11]}, "rank": 2, "tone": "failure", "about": "01000034", "gauge": "Observed River (01000034)", "level": "12.00 ft", "lines": [{"text": "Last stage reading: Sun 25 Aug 07:00 UTC, 1 h 30 min ago.", "detail": "reading"}, {"text": "Next: moderate flood at 15.00 ft.", "detail": "outlook"}, {"text": "https://rivers.example.org/gauges/01000034", "detail": "link"}], "title": "Still: Minor flood: Observed River (01000034) at 12.00 ft", "alarms": [{"kind": "flood", "value": 12.0, "reason": "REMINDER", "is_open": true, "alarm_id": 11, "category": "minor", "is_urgent": true, "site_code": "01000034", "site_name": "Observed River", "observed_at": "2024-08-25T07:00:00Z", "highest_rank": 2, "is_withdrawn": false, "highest_level": 12.0, "parameter_code": "00065"}], "novelty": 3, "summary": "Still: Minor flood: Observed River at 12.00 ft", "can_wait": false, "headline": "Minor flood: Observed River (01000034) at 12.00 ft", "is_urgent": true, "acknowledges": [11]}, {"page": {"key": "rw-28eef95ad6f2", "is_new": true, "raised": [14], "still_open": [14]}, "rank": 2, "tone": "failure", "about": "01000031", "gauge": "Far River (01000031)", "level": "11.10 ft", "lines": [{"text": "Last stage reading: Sun 25 Aug 08:30 UTC. Rising 1.80 ft an hour.", "detail": "reading"}, {"text": "It is 8 ft above its usual level of 3.05 ft.", "detail": "remark"}, {"text": "https://rivers.example.org/gauges/01000031", "detail": "link"}], "title": "Unusual rise: Far River (01000031) at 11.10 ft", "alarms": [{"kind": "unusual_rise", "value": 11.1, "reason": "WORSE", "is_open": true, "alarm_id": 14, "category": null, "is_urgent": true, "site_code": "01000031", "site_name": "Far River", "observed_at": "2024-08-25T08:30:00Z", "highest_rank": 2, "is_withdrawn": false, "highest_level": 11.1, "parameter_code": "00065"}], "novelty": 1, "summary": "Unusual rise: Far River at 11.10 ft", "can_wait": false, "headline": "Unusual rise: Far River (01000031) at 11.10 ft", "is_urgent": true, "acknowledges": [14]}, {"page": {"key": null, "is_new": false, "raised": [], "still_open": []}, "rank": 0, "tone": "success", "about": "01000028", "gauge": "Ended River (01000028)", "level": "9.00 ft", "lines": [{"text": "Last stage reading: Sun 25 Aug 08:30 UTC. Down 1.40 ft since the last message.", "detail": "reading"}, {"text": "It crested at 10.60 ft (minor) at Sun 25 Aug 06:30 UTC. The alarm lasted 2 h.", "detail": "remark"}, {"text": "https://rivers.example.org/gauges/01000028", "detail": "link"}], "title": "Out of flood: Ended River (01000028) at 9.00 ft", "alarms": [{"kind": "flood", "value": 9.0, "reason": "ENDED", "is_open": false, "alarm_id": 5, "category": null, "is_urgent": false, "site_code": "01000028", "site_name": "Ended River", "observed_at": "2024-08-25T08:30:00Z", "highest_rank": 0, "is_withdrawn": false, "highest_level": 10.6, "parameter_code": "00065"}], "novelty": 3, "summary": "Out of flood: Ended River at 9.00 ft", "can_wait": true, "headline": "Out of flood: Ended River (01000028) at 9.00 ft", "is_urgent": false, "acknowledges": []}, {"page": {"key": null, "is_new": false, "raised": [], "still_open": []}, "rank": 0, "tone": "success", "about": "01000038", "gauge": "Flaky River (01000038)", "level": "", "lines": [{"text": "Last stage 4.00 ft at Sun 25 Aug 08:15 UTC, 15 min ago.", "detail": "reading"}, {"text": "The outage lasted 45 min, from Sun 25 Aug 07:30 UTC.", "detail": "remark"}, {"text": "https://rivers.example.org/gauges/01000038", "detail": "link"}], "title": "Gauge reporting again: Flaky River (01000038)", "alarms": [{"kind": "outage", "value": 4.0, "reason": "ENDED", "is_open": false, "alarm_id": 13, "category": null, "is_urgent": false, "site_code": "01000038", "site_name": "Flaky River", "observed_at": "2024-08-25T08:15:00Z", "highest_rank": 0, "is_withdrawn": false, "highest_level": null, "parameter_code": "00065"}], "novelty": 3, "summary": "Gauge reporting again: Flaky River, last reading 4.00 ft", "can_wait": true, "headline": "Gauge reporting again: Flaky River (01000038)", "is_urgent": false, "acknowledges": []}], "ack_url": "https://rivers.example.org/ack/", "mentions": [{"heard": 0, "reason": "UPDATED", "is_step": false, "told_at": "2024-08-25T07:00:00Z", "updates": ["crest 2024-08-25T07:00:00Z"], "alarm_id": 3, "has_eased": false, "has_faded": false, "told_level": 17.0, "is_acknowledged": false}, {"heard": 0, "reason": "WORSE", "is_step": true, "told_at": "2024-08-25T07:00:00Z", "updates": [], "alarm_id": 4, "has_eased": false, "has_faded": false, "told_level": 10.5, "is_acknowledged": false}, {"heard": 0, "reason": "ENDED", "is_step": false, "told_at": "2024-08-25T07:00:00Z", "updates": [], "alarm_id": 5, "has_eased": false, "has_faded": false, "told_level": 10.4, "is_acknowledged": false}, {"heard": 0, "reason": "ENDED", "is_step": false, "told_at": "2024-08-25T07:45:00Z", "updates": [], "alarm_id": 13, "has_eased": false, "has_faded": false, "told_level": null, "is_acknowledged": false}, {"heard": -1, "reason": "WORSE", "is_step": false, "told_at": null, "updates": [], "alarm_id": 14, "has_eased": false, "has_faded": false, "told_level": null, "is_acknowledged": false}, {"heard": 0, "reason": "REMINDER", "is_step": false, "told_at": "2024-08-25T07:00:00Z", "updates": [], "alarm_id": 1, "has_eased": false, "has_faded": false, "told_level": 12.0, "is_acknowledged": false}, {"heard": 0, "reason": "REMINDER", "is_step": false, "told_at": "2024-08-25T07:00:00Z", "updates": [], "alarm_id": 6, "has_eased": false, "has_faded": false, "told_level": 10.4, "is_acknowledged": false}, {"heard": 0, "reason": "REMINDER", "is_step": false, "told_at": "2024-08-25T07:00:00Z", "updates": [], "alarm_id": 8, "has_eased": false, "has_faded": false, "told_level": 12.0, "is_acknowledged": false}, {"heard": 0, "reason": "REMINDER", "is_step": false, "told_at": "2024-08-25T07:00:00Z", "updates": [], "alarm_id": 9, "has_eased": false, "has_faded": false, "told_level": 12.0, "is_acknowledged": false}, {"heard": 0, "reason": "REMINDER", "is_step": false, "told_at": "2024-08-25T07:00:00Z", "updates": [], "alarm_id": 11, "has_eased": false, "has_faded": false, "told_level": 12.0, "is_acknowledged": false}], "is_urgent": true, "signature": "As of Sun 25 Aug 08:30 UTC. USGS data is provisional. Ref rw-c82f19420cf1"}', NULL, '{all}', NULL, false, '{}'),
	(13, 'rw-5f99642cabf9', 'duty', '653d113b0979', 'alert', 'failure', 'Minor flood: Risen River (01000027) at 10.50 ft (+6 more)', 'Moderate flood (NWS): Observed River (01000034) at 15.50 ft
Last stage 12.00 ft at Sun 25 Aug 07:00 UTC, 4 h ago.
The NWS observed 15.50 ft (moderate flood) at Sun 25 Aug 09:30 UTC. USGS has no reading for that time yet.
It is silent, last in minor flood at 12.00 ft. The NWS observed 15.50 ft (moderate flood) at Sun 25 Aug 09:30 UTC. This is not an all-clear.
Next: moderate flood at 15.00 ft.
https://rivers.example.org/gauges/01000034

Moderate flood: Crested River (01000024) at 16.00 ft
Last stage reading: Sun 25 Aug 11:00 UTC. Down 0.20 ft since the last message.
Highest so far: 17.00 ft (moderate), Sun 25 Aug 07:00 UTC.
Next: major flood at 20.00 ft.
https://rivers.example.org/gauges/01000024

URGENT: Lost River (01000035) is silent in minor flood, last at 12.00 ft
Last stage reading: Sun 25 Aug 07:00 UTC, 4 h ago.
The river''s level is unknown, and may be higher. This is not an all-clear.
Next: moderate flood at 15.00 ft.
https://rivers.example.org/gauges/01000035

URGENT: Dropped River (01000039) is silent in minor flood, last at 12.00 ft
Last stage reading: Sun 25 Aug 07:00 UTC, 4 h ago.
The river''s level is unknown, and may be higher. This is not an all-clear.
Its sensor dropped from 12.00 ft at Sun 25 Aug 07:30 UTC, and shows 0.30 ft. That is too low to believe, so it counts as no reading. This is not an all-clear.
Next: moderate flood at 15.00 ft.
https://rivers.example.org/gauges/01000039

Minor flood: Risen River (01000027) at 10.50 ft
Last stage reading: Sun 25 Aug 11:00 UTC.
Next: moderate flood at 15.00 ft.
https://rivers.example.org/gauges/01000027

URGENT: Climbing River (01000036) is silent in high water, last at 9.00 ft
Last stage reading: Sun 25 Aug 07:00 UTC, 4 h ago.
It was rising 1.00 ft an hour, enough to reach its lowest flood stage of 10.00 ft within 6 hours. The river''s level is unknown, and may be higher. This is not an all-clear.
Next: minor flood at 10.00 ft.
https://rivers.example.org/gauges/01000036

Rising fast: Fast River (01000030) at 5.50 ft
Last stage reading: Sun 25 Aug 11:00 UTC. Rising 2.40 ft an hour.
It rose 2.50 ft in the hour to Sun 25 Aug 11:00 UTC. It is 2 ft above its usual level of 3.05 ft.
Next: minor flood at 10.00 ft.
https://rivers.example.org/gauges/01000030

Acknowledge: https://rivers.example.org/ack/

As of Sun 25 Aug 11:00 UTC. USGS data is provisional. Ref rw-5f99642cabf9', NULL, '2024-08-25 11:00:00+00', 1, NULL, NULL, '2024-08-25 11:00:00+00', '{"answer": "Acknowledge: https://rivers.example.org/ack/", "blocks": [{"page": {"key": "rw-20806499c831", "is_new": false, "raised": [21, 16], "still_open": [11, 16, 21, 22]}, "rank": 3, "tone": "failure", "about": "01000034", "gauge": "Observed River (01000034)", "level": "", "lines": [{"text": "Last stage 12.00 ft at Sun 25 Aug 07:00 UTC, 4 h ago.", "detail": "reading"}, {"text": "The NWS observed 15.50 ft (moderate flood) at Sun 25 Aug 09:30 UTC. USGS has no reading for that time yet.", "detail": "remark"}, {"text": "It is silent, last in minor flood at 12.00 ft. The NWS observed 15.50 ft (moderate flood) at Sun 25 Aug 09:30 UTC. This is not an all-clear.", "detail": "remark"}, {"text": "Next: moderate flood at 15.00 ft.", "detail": "outlook"}, {"text": "https://rivers.example.org/gauges/01000034", "detail": "link"}], "title": "Lower: Moderate flood (NWS): Observed River at 15.50 ft", "alarms": [{"kind": "nws_rise", "value": 12.0, "reason": "REMINDER", "is_open": true, "alarm_id": 21, "category": "minor", "is_urgent": true, "site_code": "01000034", "site_name": "Observed River", "observed_at": "2024-08-25T07:00:00Z", "highest_rank": 3, "is_withdrawn": false, "highest_level": 15.5, "parameter_code": "00065"}, {"kind": "silent_in_flood", "value": 12.0, "reason": "REMINDER", "is_open": true, "alarm_id": 16, "category": "minor", "is_urgent": true, "site_code": "01000034", "site_name": "Observed River", "observed_at": "2024-08-25T07:00:00Z", "highest_rank": 2, "is_withdrawn": false, "highest_level": null, "parameter_code": "00065"}], "novelty": 3, "summary": "Lower: Moderate flood (NWS): Observed River at 15.50 ft, last reading 12.00 ft (minor flood)", "can_wait": false, "headline": "Moderate flood (NWS): Observed River (01000034) at 15.50 ft", "is_urgent": true, "acknowledges": [21, 16, 11, 22]}, {"page": {"key": "rw-95f53c5d4c5f", "is_new": false, "raised": [3], "still_open": [3]}, "rank": 3, "tone": "failure", "about": "01000024", "gauge": "Crested River (01000024)", "level": "16.00 ft", "lines": [{"text": "Last stage reading: Sun 25 Aug 11:00 UTC. Down 0.20 ft since the last message.", "detail": "reading"}, {"text": "Highest so far: 17.00 ft (moderate), Sun 25 Aug 07:00 UTC.", "detail": "remark"}, {"text": "Next: major flood at 20.00 ft.", "detail": "outlook"}, {"text": "https://rivers.example.org/gauges/01000024", "detail": "link"}], "title": "Still: Moderate flood: Crested River (01000024) at 16.00 ft", "alarms": [{"kind": "flood", "value": 16.0, "reason": "REMINDER", "is_open": true, "alarm_id": 3, "category": "moderate", "is_urgent": true, "site_code": "01000024", "site_name": "Crested River", "observed_at": "2024-08-25T11:00:00Z", "highest_rank": 3, "is_withdrawn": false, "highest_level": 17.0, "parameter_code": "00065"}], "novelty": 3, "summary": "Still: Moderate flood: Crested River at 16.00 ft", "can_wait": false, "headline": "Moderate flood: Crested River (01000024) at 16.00 ft", "is_urgent": true, "acknowledges": [3]}, {"page": {"key": "rw-3e6affceb5e8", "is_new": false, "raised": [17], "still_open": [8, 17, 23]}, "rank": 2, "tone": "failure", "about": "01000035", "gauge": "Lost River (01000035)", "level": "12.00 ft", "lines": [{"text": "Last stage reading: Sun 25 Aug 07:00 UTC, 4 h ago.", "detail": "reading"}, {"text": "The river''s level is unknown, and may be higher. This is not an all-clear.", "detail": "remark"}, {"text": "Next: moderate flood at 15.00 ft.", "detail": "outlook"}, {"text": "https://rivers.example.org/gauges/01000035", "detail": "link"}], "title": "Still: URGENT: Lost River is silent in minor flood, last at 12.00 ft", "alarms": [{"kind": "silent_in_flood", "value": 12.0, "reason": "REMINDER", "is_open": true, "alarm_id": 17, "category": "minor", "is_urgent": true, "site_code": "01000035", "site_name": "Lost River", "observed_at": "2024-08-25T07:00:00Z", "highest_rank": 2, "is_withdrawn": false, "highest_level": null, "parameter_code": "00065"}, {"kind": "flood", "value": 12.0, "reason": "STANDING", "is_open": true, "alarm_id": 8, "category": "minor", "is_urgent": true, "site_code": "01000035", "site_name": "Lost River", "observed_at": "2024-08-25T07:00:00Z", "highest_rank": 2, "is_withdrawn": false, "highest_level": 12.0, "parameter_code": "00065"}], "novelty": 3, "summary": "Still: URGENT: Lost River is silent in minor flood, last at 12.00 ft", "can_wait": false, "headline": "URGENT: Lost River (01000035) is silent in minor flood, last at 12.00 ft", "is_urgent": true, "acknowledges": [17, 8, 23]}, {"page": {"key": "rw-703c4fd016d9", "is_new": false, "raised": [20], "still_open": [9, 19, 20]}, "rank": 2, "tone": "failure", "about": "01000039", "gauge": "Dropped River (01000039)", "level": "12.00 ft", "lines": [{"text": "Last stage reading: Sun 25 Aug 07:00 UTC, 4 h ago.", "detail": "reading"}, {"text": "The river''s level is unknown, and may be higher. This is not an all-clear.", "detail": "remark"}, {"text": "Its sensor dropped from 12.00 ft at Sun 25 Aug 07:30 UTC, and shows 0.30 ft. That is too low to believe, so it counts as no reading. This is not an all-clear.", "detail": "remark"}, {"text": "Next: moderate flood at 15.00 ft.", "detail": "outlook"}, {"text": "https://rivers.example.org/gauges/01000039", "detail": "link"}], "title": "Still: URGENT: Dropped River is silent in minor flood, last at 12.00 ft", "alarms": [{"kind": "silent_in_flood", "value": 12.0, "reason": "REMINDER", "is_open": true, "alarm_id": 20, "category": "minor", "is_urgent": true, "site_code": "01000039", "site_name": "Dropped River", "observed_at": "2024-08-25T07:00:00Z", "highest_rank": 2, "is_withdrawn": false, "highest_level": null, "parameter_code": "00065"}, {"kind": "flood", "value": 12.0, "reason": "STANDING", "is_open": true, "alarm_id": 9, "category": "minor", "is_urgent": true, "site_code": "01000039", "site_name": "Dropped River", "observed_at": "2024-08-25T07:00:00Z", "highest_rank": 2, "is_withdrawn": false, "highest_level": 12.0, "parameter_code": "00065"}, {"kind": "sensor_drop", "value": 12.0, "reason": "STANDING", "is_open": true, "alarm_id": 19, "category": "minor", "is_urgent": false, "site_code": "01000039", "site_name": "Dropped River", "observed_at": "2024-08-25T07:00:00Z", "highest_rank": 0, "is_withdrawn": false, "highest_level": null, "parameter_code": "00065"}], "novelty": 3, "summary": "Still: URGENT: Dropped River is silent in minor flood, last at 12.00 ft", "can_wait": false, "headline": "URGENT: Dropped River (01000039) is silent in minor flood, last at 12.00 ft", "is_urgent": true, "acknowledges": [20, 9, 19]}, {"page": {"key": "rw-ce10c0372552", "is_new": true, "raised": [29], "still_open": [29]}, "rank": 2, "tone": "failure", "about": "01000027", "gauge": "Risen River (01000027)", "level": "10.50 ft", "lines": [{"text": "Last stage reading: Sun 25 Aug 11:00 UTC.", "detail": "reading"}, {"text": "Next: moderate flood at 15.00 ft.", "detail": "outlook"}, {"text": "https://rivers.example.org/gauges/01000027", "detail": "link"}], "title": "Minor flood: Risen River (01000027) at 10.50 ft", "alarms": [{"kind": "flood", "value": 10.5, "reason": "WORSE", "is_open": true, "alarm_id": 29, "category": "minor", "is_urgent": true, "site_code": "01000027", "site_name": "Risen River", "observed_at": "2024-08-25T11:00:00Z", "highest_rank": 2, "is_withdrawn": false, "highest_level": 10.5, "parameter_code": "00065"}], "novelty": 1, "summary": "Minor flood: Risen River at 10.50 ft", "can_wait": false, "headline": "Minor flood: Risen River (01000027) at 10.50 ft", "is_urgent": true, "acknowledges": [29]}, {"page": {"key": "rw-effce67acb68", "is_new": false, "raised": [18], "still_open": [18, 24]}, "rank": 0, "tone": "failure", "about": "01000036", "gauge": "Climbing River (01000036)", "level": "9.00 ft", "lines": [{"text": "Last stage reading: Sun 25 Aug 07:00 UTC, 4 h ago.", "detail": "reading"}, {"text": "It was rising 1.00 ft an hour, enough to reach its lowest flood stage of 10.00 ft within 6 hours. The river''s level is unknown, and may be higher. This is not an all-clear.", "detail": "remark"}, {"text": "Next: minor flood at 10.00 ft.", "detail": "outlook"}, {"text": "https://rivers.example.org/gauges/01000036", "detail": "link"}], "title": "Still: URGENT: Climbing River is silent in high water, last at 9.00 ft", "alarms": [{"kind": "silent_in_high_water", "value": 9.0, "reason": "REMINDER", "is_open": true, "alarm_id": 18, "category": null, "is_urgent": true, "site_code": "01000036", "site_name": "Climbing River", "observed_at": "2024-08-25T07:00:00Z", "highest_rank": 0, "is_withdrawn": false, "highest_level": null, "parameter_code": "00065"}], "novelty": 3, "summary": "Still: URGENT: Climbing River is silent in high water, last at 9.00 ft", "can_wait": false, "headline": "URGENT: Climbing River (01000036) is silent in high water, last at 9.00 ft", "is_urgent": true, "acknowledges": [18, 24]}, {"page": {"key": "rw-1533656155f4", "is_new": true, "raised": [30], "still_open": [30]}, "rank": 1, "tone": "warning", "about": "01000030", "gauge": "Fast River (01000030)", "level": "5.50 ft", "lines": [{"text": "Last stage reading: Sun 25 Aug 11:00 UTC. Rising 2.40 ft an hour.", "detail": "reading"}, {"text": "It rose 2.50 ft in the hour to Sun 25 Aug 11:00 UTC. It is 2 ft above its usual level of 3.05 ft.", "detail": "remark"}, {"text": "Next: minor flood at 10.00 ft.", "detail": "outlook"}, {"text": "https://rivers.example.org/gauges/01000030", "detail": "link"}], "title": "Rising fast: Fast River (01000030) at 5.50 ft", "alarms": [{"kind": "unusual_rise", "value": 5.5, "reason": "WORSE", "is_open": true, "alarm_id": 30, "category": null, "is_urgent": false, "site_code": "01000030", "site_name": "Fast River", "observed_at": "2024-08-25T11:00:00Z", "highest_rank": 1, "is_withdrawn": false, "highest_level": 5.5, "parameter_code": "00065"}], "novelty": 2, "summary": "Rising fast: Fast River at 5.50 ft", "can_wait": false, "headline": "Rising fast: Fast River (01000030) at 5.50 ft", "is_urgent": false, "acknowledges": [30]}], "ack_url": "https://rivers.example.org/ack/", "mentions": [{"heard": -1, "reason": "WORSE", "is_step": false, "told_at": null, "updates": [], "alarm_id": 29, "has_eased": false, "has_faded": false, "told_level": null, "is_acknowledged": false}, {"heard": -1, "reason": "WORSE", "is_step": false, "told_at": null, "updates": [], "alarm_id": 30, "has_eased": false, "has_faded": false, "told_level": null, "is_acknowledged": false}, {"heard": 0, "reason": "REMINDER", "is_step": false, "told_at": "2024-08-25T08:30:00Z", "updates": [], "alarm_id": 3, "has_eased": false, "has_faded": false, "told_level": 16.2, "is_acknowledged": false}, {"heard": 0, "reason": "REMINDER", "is_step": false, "told_at": "2024-08-25T09:30:00Z", "updates": [], "alarm_id": 17, "has_eased": false, "has_faded": false, "told_level": null, "is_acknowledged": false}, {"heard": 0, "reason": "REMINDER", "is_step": false, "told_at": "2024-08-25T09:30:00Z", "updates": [], "alarm_id": 20, "has_eased": false, "has_faded": false, "told_level": null, "is_acknowledged": false}, {"heard": 0, "reason": "REMINDER", "is_step": false, "told_at": "2024-08-25T09:30:00Z", "updates": [], "alarm_id": 16, "has_eased": false, "has_faded": false, "told_level": null, "is_acknowledged": false}, {"heard": 0, "reason": "REMINDER", "is_step": false, "told_at": "2024-08-25T09:30:00Z", "updates": [], "alarm_id": 21, "has_eased": false, "has_faded": false, "told_level": 15.5, "is_acknowledged": false}, {"heard": 0, "reason": "REMINDER", "is_step": false, "told_at": "2024-08-25T09:30:00Z", "updates": [], "alarm_id": 18, "has_eased": false, "has_faded": false, "told_level": null, "is_acknowledged": false}, {"heard": 0, "reason": "STANDING", "is_step": false, "told_at": "2024-08-25T09:30:00Z", "updates": [], "alarm_id": 8, "has_eased": false, "has_faded": false, "told_level": 12.0, "is_acknowledged": false}, {"heard": 0, "reason": "STANDING", "is_step": false, "told_at": "2024-08-25T09:30:00Z", "updates": [], "alarm_id": 9, "has_eased": false, "has_faded": false, "told_level": 12.0, "is_acknowledged": false}, {"heard": 0, "reason": "STANDING", "is_step": false, "told_at": "2024-08-25T09:30:00Z", "updates": [], "alarm_id": 19, "has_eased": false, "has_faded": false, "told_level": null, "is_acknowledged": false}], "is_urgent": true, "signature": "As of Sun 25 Aug 11:00 UTC. USGS data is provisional. Ref rw-5f99642cabf9"}', NULL, '{all}', NULL, false, '{}'),
	(3, 'rw-0beee249594b', 'duty', '653d113b0979', 'alert', 'failure', 'Minor flood: Observed River (01000034) at 12.00 ft (+1 more)', 'Minor flood: Observed River (01000034) at 12.00 ft
Last stage reading: Sun 25 Aug 07:00 UTC.
Next: moderate flood at 15.00 ft.
https://rivers.example.org/gauges/01000034

Forecast of minor flood: Forecast River (01000033), 11.00 ft
Last stage 8.00 ft at Sun 25 Aug 07:00 UTC.
The NWS forecasts a crest of 11.00 ft (minor) at Tue 27 Aug 12:00 UTC.
https://rivers.example.org/gauges/01000033

Acknowledge: https://rivers.example.org/ack/

As of Sun 25 Aug 07:00 UTC. USGS data is provisional. Ref rw-0beee249594b', NULL, '2024-08-25 07:00:00+00', 1, NULL, NULL, '2024-08-25 07:00:00+00', '{"answer": "Acknowledge: https://rivers.example.org/ack/", "blocks": [{"page": {"key": "rw-0a32ce718e65", "is_new": true, "raised": [11], "still_open": [11]}, "rank": 2, "tone": "failure", "about": "01000034", "gauge": "Observed River (01000034)", "level": "12.00 ft", "lines": [{"text": "Last stage reading: Sun 25 Aug 07:00 UTC.", "detail": "reading"}, {"text": "Next: moderate flood at 15.00 ft.", "detail": "outlook"}, {"text": "https://rivers.example.org/gauges/01000034", "detail": "link"}], "title": "Minor flood: Observed River (01000034) at 12.00 ft", "alarms": [{"kind": "flood", "value": 12.0, "reason": "WORSE", "is_open": true, "alarm_id": 11, "category": "minor", "is_urgent": true, "site_code": "01000034", "site_name": "Observed River", "observed_at": "2024-08-25T07:00:00Z", "highest_rank": 2, "is_withdrawn": false, "highest_level": 12.0, "parameter_code": "00065"}], "novelty": 1, "summary": "Minor flood: Observed River at 12.00 ft", "can_wait": false, "headline": "Minor flood: Observed River (01000034) at 12.00 ft", "is_urgent": true, "acknowledges": [11]}, {"page": {"key": "rw-bace89280328", "is_new": true, "raised": [10], "still_open": [10]}, "rank": 0, "tone": "warning", "about": "01000033", "gauge": "Forecast River (01000033)", "level": "", "lines": [{"text": "Last stage 8.00 ft at Sun 25 Aug 07:00 UTC.", "detail": "reading"}, {"text": "The NWS forecasts a crest of 11.00 ft (minor) at Tue 27 Aug 12:00 UTC.", "detail": "remark"}, {"text": "https://rivers.example.org/gauges/01000033", "detail": "link"}], "title": "Forecast of minor flood: Forecast River (01000033), 11.00 ft", "alarms": [{"kind": "forecast", "value": 8.0, "reason": "WORSE", "is_open": true, "alarm_id": 10, "category": "minor", "is_urgent": false, "site_code": "01000033", "site_name": "Forecast River", "observed_at": "2024-08-25T07:00:00Z", "highest_rank": 2, "is_withdrawn": false, "highest_level": null, "parameter_code": "00065"}], "novelty": 2, "summary": "Forecast of minor flood: Forecast River, 11.00 ft, last reading 8.00 ft", "can_wait": false, "headline": "Forecast of minor flood: Forecast River (01000033), 11.00 ft", "is_urgent": false, "acknowledges": [10]}], "ack_url": "https://rivers.example.org/ack/", "mentions": [{"heard": -1, "reason": "WORSE", "is_step": false, "told_at": null, "updates": [], "alarm_id": 10, "has_eased": false, "has_faded": false, "told_level": null, "is_acknowledged": false}, {"heard": -1, "reason": "WORSE", "is_step": false, "told_at": null, "updates": [], "alarm_id": 11, "has_eased": false, "has_faded": false, "told_level": null, "is_acknowledged": false}], "is_urgent": true, "signature": "As of Sun 25 Aug 07:00 UTC. USGS data is provisional. Ref rw-0beee249594b"}', NULL, '{all}', NULL, false, '{}'),
	(4, 'rw-d286c7bf58f5', 'duty', '653d113b0979', 'alert', 'failure', 'Minor flood: Linked River (01000022) at 10.20 ft', 'Last stage reading: Sun 25 Aug 07:30 UTC. Rising 0.40 ft an hour.
Next: moderate flood at 15.00 ft.
https://rivers.example.org/gauges/01000022

Acknowledge: https://rivers.example.org/ack/

As of Sun 25 Aug 07:30 UTC. USGS data is provisional. Ref rw-d286c7bf58f5', NULL, '2024-08-25 07:30:00+00', 1, NULL, NULL, '2024-08-25 07:30:00+00', '{"answer": "Acknowledge: https://rivers.example.org/ack/", "blocks": [{"page": {"key": "rw-c2a753763a48", "is_new": true, "raised": [12], "still_open": [12]}, "rank": 2, "tone": "failure", "about": "01000022", "gauge": "Linked River (01000022)", "level": "10.20 ft", "lines": [{"text": "Last stage reading: Sun 25 Aug 07:30 UTC. Rising 0.40 ft an hour.", "detail": "reading"}, {"text": "Next: moderate flood at 15.00 ft.", "detail": "outlook"}, {"text": "https://rivers.example.org/gauges/01000022", "detail": "link"}], "title": "Minor flood: Linked River (01000022) at 10.20 ft", "alarms": [{"kind": "flood", "value": 10.2, "reason": "WORSE", "is_open": true, "alarm_id": 12, "category": "minor", "is_urgent": true, "site_code": "01000022", "site_name": "Linked River", "observed_at": "2024-08-25T07:30:00Z", "highest_rank": 2, "is_withdrawn": false, "highest_level": 10.2, "parameter_code": "00065"}], "novelty": 1, "summary": "Minor flood: Linked River at 10.20 ft", "can_wait": false, "headline": "Minor flood: Linked River (01000022) at 10.20 ft", "is_urgent": true, "acknowledges": [12]}], "ack_url": "https://rivers.example.org/ack/", "mentions": [{"heard": -1, "reason": "WORSE", "is_step": false, "told_at": null, "updates": [], "alarm_id": 12, "has_eased": false, "has_faded": false, "told_level": null, "is_acknowledged": false}], "is_urgent": true, "signature": "As of Sun 25 Aug 07:30 UTC. USGS data is provisional. Ref rw-d286c7bf58f5"}', NULL, '{all}', NULL, false, '{}'),
	(5, 'rw-b6f594278839', 'duty', '653d113b0979', 'alert', 'warning', 'Gauge silent: Flaky River (01000038)', 'Last stage 4.00 ft at Sun 25 Aug 07:00 UTC, 45 min ago.
https://rivers.example.org/gauges/01000038

Acknowledge: https://rivers.example.org/ack/

As of Sun 25 Aug 07:45 UTC. USGS data is provisional. Ref rw-b6f594278839', NULL, '2024-08-25 07:45:00+00', 1, NULL, NULL, '2024-08-25 07:45:00+00', '{"answer": "Acknowledge: https://rivers.example.org/ack/", "blocks": [{"page": {"key": "rw-78826bdfadf7", "is_new": true, "raised": [13], "still_open": [13]}, "rank": 0, "tone": "warning", "about": "01000038", "gauge": "Flaky River (01000038)", "level": "", "lines": [{"text": "Last stage 4.00 ft at Sun 25 Aug 07:00 UTC, 45 min ago.", "detail": "reading"}, {"text": "https://rivers.example.org/gauges/01000038", "detail": "link"}], "title": "Gauge silent: Flaky River (01000038)", "alarms": [{"kind": "outage", "value": 4.0, "reason": "WORSE", "is_open": true, "alarm_id": 13, "category": null, "is_urgent": false, "site_code": "01000038", "site_name": "Flaky River", "observed_at": "2024-08-25T07:00:00Z", "highest_rank": 0, "is_withdrawn": false, "highest_level": null, "parameter_code": "00065"}], "novelty": 3, "summary": "Gauge silent: Flaky River, last reading 4.00 ft", "can_wait": true, "headline": "Gauge silent: Flaky River (01000038)", "is_urgent": false, "acknowledges": [13]}], "ack_url": "https://rivers.example.org/ack/", "mentions": [{"heard": -1, "reason": "WORSE", "is_step": false, "told_at": null, "updates": [], "alarm_id": 13, "has_eased": false, "has_faded": false, "told_level": null, "is_acknowledged": false}], "is_urgent": false, "signature": "As of Sun 25 Aug 07:45 UTC. USGS data is provisional. Ref rw-b6f594278839"}', NULL, '{all}', NULL, false, '{}'),
	(7, 'rw-c9bbaaebcf81', 'pager', 'c53dba697aee', 'alert', 'failure', 'Minor flood, up 2.50 ft: Stepped River (01000025) at 13.00 ft', 'Last stage reading: Sun 25 Aug 08:30 UTC. Rising 1.60 ft an hour. Up 2.50 ft since the last message.
Next: moderate flood at 15.00 ft.
https://rivers.example.org/gauges/01000025

Acknowledge: https://rivers.example.org/ack/

As of Sun 25 Aug 08:30 UTC. USGS data is provisional. Ref rw-c9bbaaebcf81', NULL, '2024-08-25 08:30:00+00', 1, NULL, NULL, '2024-08-25 08:30:00+00', '{"answer": "Acknowledge: https://rivers.example.org/ack/", "blocks": [{"page": {"key": "rw-6c77f09d20b6", "is_new": true, "raised": [4], "still_open": [4]}, "rank": 2, "tone": "failure", "about": "01000025", "gauge": "Stepped River (01000025)", "level": "13.00 ft", "lines": [{"text": "Last stage reading: Sun 25 Aug 08:30 UTC. Rising 1.60 ft an hour. Up 2.50 ft since the last message.", "detail": "reading"}, {"text": "Next: moderate flood at 15.00 ft.", "detail": "outlook"}, {"text": "https://rivers.example.org/gauges/01000025", "detail": "link"}], "title": "Minor flood, up 2.50 ft: Stepped River (01000025) at 13.00 ft", "alarms": [{"kind": "flood", "value": 13.0, "reason": "WORSE", "is_open": true, "alarm_id": 4, "category": "minor", "is_urgent": true, "site_code": "01000025", "site_name": "Stepped River", "observed_at": "2024-08-25T08:30:00Z", "highest_rank": 2, "is_withdrawn": false, "highest_level": 13.0, "parameter_code": "00065"}], "novelty": 1, "summary": "Minor flood, up 2.50 ft: Stepped River at 13.00 ft", "can_wait": false, "headline": "Minor flood, up 2.50 ft: Stepped River (01000025) at 13.00 ft", "is_urgent": true, "acknowledges": [4]}], "ack_url": "https://rivers.example.org/ack/", "mentions": [{"heard": 0, "reason": "WORSE", "is_step": true, "told_at": "2024-08-25T07:00:00Z", "updates": [], "alarm_id": 4, "has_eased": false, "has_faded": false, "told_level": 10.5, "is_acknowledged": false}], "is_urgent": true, "signature": "As of Sun 25 Aug 08:30 UTC. USGS data is provisional. Ref rw-c9bbaaebcf81"}', NULL, '{all}', NULL, false, '{}'),
	(10, 'rw-490ba6098849', 'duty', '653d113b0979', 'alert', 'failure', 'Moderate flood (NWS): Observed River (01000034) at 15.50 ft', 'Last stage 12.00 ft at Sun 25 Aug 07:00 UTC, 2 h 30 min ago. Up 3.50 ft since the last message.
The NWS observed 15.50 ft (moderate flood) at Sun 25 Aug 09:30 UTC. USGS has no reading for that time yet.
It is silent, last in minor flood at 12.00 ft. The NWS observed 15.50 ft (moderate flood) at Sun 25 Aug 09:30 UTC. This is not an all-clear.
Next: moderate flood at 15.00 ft.
https://rivers.example.org/gauges/01000034

Acknowledge: https://rivers.example.org/ack/

As of Sun 25 Aug 09:30 UTC. USGS data is provisional. Ref rw-490ba6098849', NULL, '2024-08-25 09:30:00+00', 1, NULL, NULL, '2024-08-25 09:30:00+00', '{"answer": "Acknowledge: https://rivers.example.org/ack/", "blocks": [{"page": {"key": "rw-20806499c831", "is_new": true, "raised": [21], "still_open": [11, 16, 21]}, "rank": 3, "tone": "failure", "about": "01000034", "gauge": "Observed River (01000034)", "level": "", "lines": [{"text": "Last stage 12.00 ft at Sun 25 Aug 07:00 UTC, 2 h 30 min ago. Up 3.50 ft since the last message.", "detail": "reading"}, {"text": "The NWS observed 15.50 ft (moderate flood) at Sun 25 Aug 09:30 UTC. USGS has no reading for that time yet.", "detail": "remark"}, {"text": "It is silent, last in minor flood at 12.00 ft. The NWS observed 15.50 ft (moderate flood) at Sun 25 Aug 09:30 UTC. This is not an all-clear.", "detail": "remark"}, {"text": "Next: moderate flood at 15.00 ft.", "detail": "outlook"}, {"text": "https://rivers.example.org/gauges/01000034", "detail": "link"}], "title": "Moderate flood (NWS): Observed River (01000034) at 15.50 ft", "alarms": [{"kind": "nws_rise", "value": 12.0, "reason": "WORSE", "is_open": true, "alarm_id": 21, "category": "minor", "is_urgent": true, "site_code": "01000034", "site_name": "Observed River", "observed_at": "2024-08-25T07:00:00Z", "highest_rank": 3, "is_withdrawn": false, "highest_level": 15.5, "parameter_code": "00065"}, {"kind": "silent_in_flood", "value": 12.0, "reason": "STANDING", "is_open": true, "alarm_id": 16, "category": "minor", "is_urgent": true, "site_code": "01000034", "site_name": "Observed River", "observed_at": "2024-08-25T07:00:00Z", "highest_rank": 2, "is_withdrawn": false, "highest_level": null, "parameter_code": "00065"}], "novelty": 1, "summary": "Moderate flood (NWS): Observed River at 15.50 ft, last reading 12.00 ft (minor flood)", "can_wait": false, "headline": "Moderate flood (NWS): Observed River (01000034) at 15.50 ft", "is_urgent": true, "acknowledges": [21, 16, 11]}], "ack_url": "https://rivers.example.org/ack/", "mentions": [{"heard": -1, "reason": "WORSE", "is_step": false, "told_at": "2024-08-25T09:30:00Z", "updates": [], "alarm_id": 21, "has_eased": false, "has_faded": false, "told_level": 12.0, "is_acknowledged": false}, {"heard": 0, "reason": "STANDING", "is_step": false, "told_at": "2024-08-25T09:30:00Z", "updates": [], "alarm_id": 16, "has_eased": false, "has_faded": false, "told_level": null, "is_acknowledged": false}], "is_urgent": true, "signature": "As of Sun 25 Aug 09:30 UTC. USGS data is provisional. Ref rw-490ba6098849"}', NULL, '{all}', NULL, false, '{}'),
	(11, 'rw-bad70f369a37', 'duty', '653d113b0979', 'alert', 'warning', 'Gauge silent: Dead River (01000037)', 'Last stage 3.00 ft at Sun 25 Aug 07:00 UTC, 2 h 45 min ago.
https://rivers.example.org/gauges/01000037

Acknowledge: https://rivers.example.org/ack/

As of Sun 25 Aug 09:45 UTC. USGS data is provisional. Ref rw-bad70f369a37', NULL, '2024-08-25 09:45:00+00', 1, NULL, NULL, '2024-08-25 09:45:00+00', '{"answer": "Acknowledge: https://rivers.example.org/ack/", "blocks": [{"page": {"key": "rw-459e449187f3", "is_new": true, "raised": [25], "still_open": [25]}, "rank": 0, "tone": "warning", "about": "01000037", "gauge": "Dead River (01000037)", "level": "", "lines": [{"text": "Last stage 3.00 ft at Sun 25 Aug 07:00 UTC, 2 h 45 min ago.", "detail": "reading"}, {"text": "https://rivers.example.org/gauges/01000037", "detail": "link"}], "title": "Gauge silent: Dead River (01000037)", "alarms": [{"kind": "outage", "value": 3.0, "reason": "WORSE", "is_open": true, "alarm_id": 25, "category": null, "is_urgent": false, "site_code": "01000037", "site_name": "Dead River", "observed_at": "2024-08-25T07:00:00Z", "highest_rank": 0, "is_withdrawn": false, "highest_level": null, "parameter_code": "00065"}], "novelty": 3, "summary": "Gauge silent: Dead River, last reading 3.00 ft", "can_wait": true, "headline": "Gauge silent: Dead River (01000037)", "is_urgent": false, "acknowledges": [25]}], "ack_url": "https://rivers.example.org/ack/", "mentions": [{"heard": -1, "reason": "WORSE", "is_step": false, "told_at": null, "updates": [], "alarm_id": 25, "has_eased": false, "has_faded": false, "told_level": null, "is_acknowledged": false}], "is_urgent": false, "signature": "As of Sun 25 Aug 09:45 UTC. USGS data is provisional. Ref rw-bad70f369a37"}', NULL, '{all}', NULL, false, '{}'),
	(16, 'rw-db4ca0ab62fe', 'duty', '653d113b0979', 'alert', 'failure', 'Messages to remote are not getting through (+1 more)', 'Minor flood: Reminded River (01000021) at 12.00 ft
Last stage reading: Sun 25 Aug 11:30 UTC.
Next: moderate flood at 15.00 ft.
https://rivers.example.org/gauges/01000021

Messages to remote are not getting through
Since Sun 25 Aug 11:00 UTC, address 1 (JSON) answered 503 Service Unavailable. Riverwatch keeps trying; `riverwatch doctor --send-test` checks it.

Acknowledge: https://rivers.example.org/ack/

As of Sun 25 Aug 11:30 UTC. USGS data is provisional. Ref rw-db4ca0ab62fe', NULL, '2024-08-25 11:30:00+00', 1, NULL, NULL, '2024-08-25 11:30:00+00', '{"answer": "Acknowledge: https://rivers.example.org/ack/", "blocks": [{"page": {"key": "rw-eb380f8b6951", "is_new": false, "raised": [1], "still_open": [1]}, "rank": 2, "tone": "failure", "about": "01000021", "gauge": "Reminded River (01000021)", "level": "12.00 ft", "lines": [{"text": "Last stage reading: Sun 25 Aug 11:30 UTC.", "detail": "reading"}, {"text": "Next: moderate flood at 15.00 ft.", "detail": "outlook"}, {"text": "https://rivers.example.org/gauges/01000021", "detail": "link"}], "title": "Still: Minor flood: Reminded River (01000021) at 12.00 ft", "alarms": [{"kind": "flood", "value": 12.0, "reason": "REMINDER", "is_open": true, "alarm_id": 1, "category": "minor", "is_urgent": true, "site_code": "01000021", "site_name": "Reminded River", "observed_at": "2024-08-25T11:30:00Z", "highest_rank": 2, "is_withdrawn": false, "highest_level": 12.0, "parameter_code": "00065"}], "novelty": 3, "summary": "Still: Minor flood: Reminded River at 12.00 ft", "can_wait": false, "headline": "Minor flood: Reminded River (01000021) at 12.00 ft", "is_urgent": true, "acknowledges": [1]}, {"page": {"key": "rw-80bd97659d5c", "is_new": true, "raised": [31], "still_open": [31]}, "rank": 0, "tone": "warning", "about": "address_failing remote (b361c8cd86b7)", "gauge": "", "level": "", "lines": [{"text": "Since Sun 25 Aug 11:00 UTC, address 1 (JSON) answered 503 Service Unavailable. Riverwatch keeps trying; `riverwatch doctor --send-test` checks it.", "detail": "remark"}], "title": "Messages to remote are not getting through", "alarms": [{"kind": "address_failing", "value": null, "reason": "WORSE", "is_open": true, "alarm_id": 31, "category": null, "is_urgent": false, "site_code": null, "site_name": null, "observed_at": null, "highest_rank": 0, "is_withdrawn": false, "highest_level": null, "parameter_code": null}], "novelty": 2, "summary": "Messages to remote are not getting through", "can_wait": false, "headline": "Messages to remote are not getting through", "is_urgent": false, "acknowledges": [31]}], "ack_url": "https://rivers.example.org/ack/", "mentions": [{"heard": -1, "reason": "WORSE", "is_step": false, "told_at": null, "updates": [], "alarm_id": 31, "has_eased": false, "has_faded": false, "told_level": null, "is_acknowledged": false}, {"heard": 0, "reason": "REMINDER", "is_step": false, "told_at": "2024-08-25T08:30:00Z", "updates": [], "alarm_id": 1, "has_eased": false, "has_faded": false, "told_level": 12.0, "is_acknowledged": false}], "is_urgent": true, "signature": "As of Sun 25 Aug 11:30 UTC. USGS data is provisional. Ref rw-db4ca0ab62fe"}', NULL, '{all}', NULL, false, '{}'),
	(8, 'rw-7fdde71e8297', 'duty', '653d113b0979', 'alert', 'warning', 'Gauge silent: Flaky River (01000038)', 'Last stage 4.00 ft at Sun 25 Aug 08:15 UTC, 45 min ago.
https://rivers.example.org/gauges/01000038

Acknowledge: https://rivers.example.org/ack/

As of Sun 25 Aug 09:00 UTC. USGS data is provisional. Ref rw-7fdde71e8297', NULL, '2024-08-25 09:00:00+00', 1, NULL, NULL, '2024-08-25 09:00:00+00', '{"answer": "Acknowledge: https://rivers.example.org/ack/", "blocks": [{"page": {"key": "rw-25c87b8f5ebd", "is_new": true, "raised": [15], "still_open": [15]}, "rank": 0, "tone": "warning", "about": "01000038", "gauge": "Flaky River (01000038)", "level": "", "lines": [{"text": "Last stage 4.00 ft at Sun 25 Aug 08:15 UTC, 45 min ago.", "detail": "reading"}, {"text": "https://rivers.example.org/gauges/01000038", "detail": "link"}], "title": "Gauge silent: Flaky River (01000038)", "alarms": [{"kind": "outage", "value": 4.0, "reason": "WORSE", "is_open": true, "alarm_id": 15, "category": null, "is_urgent": false, "site_code": "01000038", "site_name": "Flaky River", "observed_at": "2024-08-25T08:15:00Z", "highest_rank": 0, "is_withdrawn": false, "highest_level": null, "parameter_code": "00065"}], "novelty": 3, "summary": "Gauge silent: Flaky River, last reading 4.00 ft", "can_wait": true, "headline": "Gauge silent: Flaky River (01000038)", "is_urgent": false, "acknowledges": [15]}], "ack_url": "https://rivers.example.org/ack/", "mentions": [{"heard": -1, "reason": "WORSE", "is_step": false, "told_at": null, "updates": [], "alarm_id": 15, "has_eased": false, "has_faded": false, "told_level": null, "is_acknowledged": false}], "is_urgent": false, "signature": "As of Sun 25 Aug 09:00 UTC. USGS data is provisional. Ref rw-7fdde71e8297"}', NULL, '{all}', NULL, false, '{}'),
	(12, 'rw-d07b7cd4c55d', 'duty', '653d113b0979', 'alert', 'failure', 'Higher: Unusual rise: Far River (01000031) at 12.00 ft (+2 more)', 'Minor flood: Stepped River (01000025) at 13.00 ft
Last stage reading: Sun 25 Aug 10:00 UTC, 15 min ago.
Next: moderate flood at 15.00 ft.
https://rivers.example.org/gauges/01000025

Unusual rise: Far River (01000031) at 12.00 ft
Last stage reading: Sun 25 Aug 10:00 UTC, 15 min ago. Up 0.90 ft since the last message.
It is 9 ft above its usual level of 3.05 ft.
https://rivers.example.org/gauges/01000031

Gauge unreliable: Flaky River (01000038)
Last stage 4.00 ft at Sun 25 Aug 09:30 UTC, 45 min ago.
It dropped out 3 times within a day, from Sun 25 Aug 07:45 UTC. Further short gaps at low water are not reported until it has been steady for a day.
https://rivers.example.org/gauges/01000038

Acknowledge: https://rivers.example.org/ack/

As of Sun 25 Aug 10:15 UTC. USGS data is provisional. Ref rw-d07b7cd4c55d', NULL, '2024-08-25 10:15:00+00', 1, NULL, NULL, '2024-08-25 10:15:00+00', '{"answer": "Acknowledge: https://rivers.example.org/ack/", "blocks": [{"page": {"key": "rw-cb3d6d1a561c", "is_new": false, "raised": [4], "still_open": [4]}, "rank": 2, "tone": "failure", "about": "01000025", "gauge": "Stepped River (01000025)", "level": "13.00 ft", "lines": [{"text": "Last stage reading: Sun 25 Aug 10:00 UTC, 15 min ago.", "detail": "reading"}, {"text": "Next: moderate flood at 15.00 ft.", "detail": "outlook"}, {"text": "https://rivers.example.org/gauges/01000025", "detail": "link"}], "title": "Still: Minor flood: Stepped River (01000025) at 13.00 ft", "alarms": [{"kind": "flood", "value": 13.0, "reason": "REMINDER", "is_open": true, "alarm_id": 4, "category": "minor", "is_urgent": true, "site_code": "01000025", "site_name": "Stepped River", "observed_at": "2024-08-25T10:00:00Z", "highest_rank": 2, "is_withdrawn": false, "highest_level": 13.0, "parameter_code": "00065"}], "novelty": 3, "summary": "Still: Minor flood: Stepped River at 13.00 ft", "can_wait": false, "headline": "Minor flood: Stepped River (01000025) at 13.00 ft", "is_urgent": true, "acknowledges": [4]}, {"page": {"key": "rw-36c0279406f3", "is_new": false, "raised": [14], "still_open": [14]}, "rank": 2, "tone": "failure", "about": "01000031", "gauge": "Far River (01000031)", "level": "12.00 ft", "lines": [{"text": "Last stage reading: Sun 25 Aug 10:00 UTC, 15 min ago. Up 0.90 ft since the last message.", "detail": "reading"}, {"text": "It is 9 ft above its usual level of 3.05 ft.", "detail": "remark"}, {"text": "https://rivers.example.org/gauges/01000031", "detail": "link"}], "title": "Higher: Unusual rise: Far River (01000031) at 12.00 ft", "alarms": [{"kind": "unusual_rise", "value": 12.0, "reason": "REMINDER", "is_open": true, "alarm_id": 14, "category": null, "is_urgent": true, "site_code": "01000031", "site_name": "Far River", "observed_at": "2024-08-25T10:00:00Z", "highest_rank": 2, "is_withdrawn": false, "highest_level": 12.0, "parameter_code": "00065"}], "novelty": 2, "summary": "Higher: Unusual rise: Far River at 12.00 ft", "can_wait": false, "headline": "Unusual rise: Far River (01000031) at 12.00 ft", "is_urgent": true, "acknowledges": [14]}, {"page": {"key": "rw-e0c35ee060de", "is_new": true, "raised": [28], "still_open": [27, 28]}, "rank": 0, "tone": "warning", "about": "01000038", "gauge": "Flaky River (01000038)", "level": "", "lines": [{"text": "Last stage 4.00 ft at Sun 25 Aug 09:30 UTC, 45 min ago.", "detail": "reading"}, {"text": "It dropped out 3 times within a day, from Sun 25 Aug 07:45 UTC. Further short gaps at low water are not reported until it has been steady for a day.", "detail": "remark"}, {"text": "https://rivers.example.org/gauges/01000038", "detail": "link"}], "title": "Gauge unreliable: Flaky River (01000038)", "alarms": [{"kind": "unreliable", "value": 4.0, "reason": "WORSE", "is_open": true, "alarm_id": 28, "category": null, "is_urgent": false, "site_code": "01000038", "site_name": "Flaky River", "observed_at": "2024-08-25T09:30:00Z", "highest_rank": 0, "is_withdrawn": false, "highest_level": null, "parameter_code": "00065"}], "novelty": 3, "summary": "Gauge unreliable: Flaky River, last reading 4.00 ft", "can_wait": true, "headline": "Gauge unreliable: Flaky River (01000038)", "is_urgent": false, "acknowledges": [28, 27]}], "ack_url": "https://rivers.example.org/ack/", "mentions": [{"heard": -1, "reason": "WORSE", "is_step": false, "told_at": null, "updates": [], "alarm_id": 28, "has_eased": false, "has_faded": false, "told_level": null, "is_acknowledged": false}, {"heard": 0, "reason": "REMINDER", "is_step": false, "told_at": "2024-08-25T08:30:00Z", "updates": [], "alarm_id": 4, "has_eased": false, "has_faded": false, "told_level": 13.0, "is_acknowledged": false}, {"heard": 0, "reason": "REMINDER", "is_step": false, "told_at": "2024-08-25T08:30:00Z", "updates": [], "alarm_id": 14, "has_eased": false, "has_faded": false, "told_level": 11.1, "is_acknowledged": false}], "is_urgent": true, "signature": "As of Sun 25 Aug 10:15 UTC. USGS data is provisional. Ref rw-d07b7cd4c55d"}', NULL, '{all}', NULL, false, '{}'),
	(9, 'rw-29ebff7bcd8b', 'duty', '653d113b0979', 'alert', 'failure', 'URGENT: Observed River is silent in minor flood (+4)', 'URGENT: Observed River (01000034) is silent in minor flood, last at 12.00 ft
Last stage reading: Sun 25 Aug 07:00 UTC, 2 h 30 min ago.
The river''s level is unknown, and may be higher. This is not an all-clear.
Next: moderate flood at 15.00 ft.
https://rivers.example.org/gauges/01000034

URGENT: Lost River (01000035) is silent in minor flood, last at 12.00 ft
Last stage reading: Sun 25 Aug 07:00 UTC, 2 h 30 min ago.
The river''s level is unknown, and may be higher. This is not an all-clear.
Next: moderate flood at 15.00 ft.
https://rivers.example.org/gauges/01000035

URGENT: Dropped River (01000039) is silent in minor flood, last at 12.00 ft
Last stage reading: Sun 25 Aug 07:00 UTC, 2 h 30 min ago.
The river''s level is unknown, and may be higher. This is not an all-clear.
Its sensor dropped from 12.00 ft at Sun 25 Aug 07:30 UTC, and shows 0.30 ft. That is too low to believe, so it counts as no reading. This is not an all-clear.
Next: moderate flood at 15.00 ft.
https://rivers.example.org/gauges/01000039

URGENT: Climbing River (01000036) is silent in high water, last at 9.00 ft
Last stage reading: Sun 25 Aug 07:00 UTC, 2 h 30 min ago.
It was rising 1.00 ft an hour, enough to reach its lowest flood stage of 10.00 ft within 6 hours. The river''s level is unknown, and may be higher. This is not an all-clear.
Next: minor flood at 10.00 ft.
https://rivers.example.org/gauges/01000036

Gauge reporting again: Flaky River (01000038)
Last stage 4.00 ft at Sun 25 Aug 09:30 UTC.
The outage lasted 45 min, from Sun 25 Aug 08:45 UTC.
https://rivers.example.org/gauges/01000038

Acknowledge: https://rivers.example.org/ack/

As of Sun 25 Aug 09:30 UTC. USGS data is provisional. Ref rw-29ebff7bcd8b', NULL, '2024-08-25 09:30:00+00', 1, NULL, NULL, '2024-08-25 09:30:00+00', '{"answer": "Acknowledge: https://rivers.example.org/ack/", "blocks": [{"page": {"key": "rw-df8e3bf2493e", "is_new": true, "raised": [16], "still_open": [11, 16]}, "rank": 2, "tone": "failure", "about": "01000034", "gauge": "Observed River (01000034)", "level": "12.00 ft", "lines": [{"text": "Last stage reading: Sun 25 Aug 07:00 UTC, 2 h 30 min ago.", "detail": "reading"}, {"text": "The river''s level is unknown, and may be higher. This is not an all-clear.", "detail": "remark"}, {"text": "Next: moderate flood at 15.00 ft.", "detail": "outlook"}, {"text": "https://rivers.example.org/gauges/01000034", "detail": "link"}], "title": "URGENT: Observed River is silent in minor flood, last at 12.00 ft", "alarms": [{"kind": "silent_in_flood", "value": 12.0, "reason": "WORSE", "is_open": true, "alarm_id": 16, "category": "minor", "is_urgent": true, "site_code": "01000034", "site_name": "Observed River", "observed_at": "2024-08-25T07:00:00Z", "highest_rank": 2, "is_withdrawn": false, "highest_level": null, "parameter_code": "00065"}, {"kind": "flood", "value": 12.0, "reason": "STANDING", "is_open": true, "alarm_id": 11, "category": "minor", "is_urgent": true, "site_code": "01000034", "site_name": "Observed River", "observed_at": "2024-08-25T07:00:00Z", "highest_rank": 2, "is_withdrawn": false, "highest_level": 12.0, "parameter_code": "00065"}], "novelty": 1, "summary": "URGENT: Observed River is silent in minor flood, last at 12.00 ft", "can_wait": false, "headline": "URGENT: Observed River (01000034) is silent in minor flood, last at 12.00 ft", "is_urgent": true, "acknowledges": [16, 11]}, {"page": {"key": "rw-3e6affceb5e8", "is_new": true, "raised": [17], "still_open": [8, 17]}, "rank": 2, "tone": "failure", "about": "01000035", "gauge": "Lost River (01000035)", "level": "12.00 ft", "lines": [{"text": "Last stage reading: Sun 25 Aug 07:00 UTC, 2 h 30 min ago.", "detail": "reading"}, {"text": "The river''s level is unknown, and may be higher. This is not an all-clear.", "detail": "remark"}, {"text": "Next: moderate flood at 15.00 ft.", "detail": "outlook"}, {"text": "https://rivers.example.org/gauges/01000035", "detail": "link"}], "title": "URGENT: Lost River is silent in minor flood, last at 12.00 ft", "alarms": [{"kind": "silent_in_flood", "value": 12.0, "reason": "WORSE", "is_open": true, "alarm_id": 17, "category": "minor", "is_urgent": true, "site_code": "01000035", "site_name": "Lost River", "observed_at": "2024-08-25T07:00:00Z", "highest_rank": 2, "is_withdrawn": false, "highest_level": null, "parameter_code": "00065"}, {"kind": "flood", "value": 12.0, "reason": "STANDING", "is_open": true, "alarm_id": 8, "category": "minor", "is_urgent": true, "site_code": "01000035", "site_name": "Lost River", "observed_at": "2024-08-25T07:00:00Z", "highest_rank": 2, "is_withdrawn": false, "highest_level": 12.0, "parameter_code": "00065"}], "novelty": 1, "summary": "URGENT: Lost River is silent in minor flood, last at 12.00 ft", "can_wait": false, "headline": "URGENT: Lost River (01000035) is silent in minor flood, last at 12.00 ft", "is_urgent": true, "acknowledges": [17, 8]}, {"page": {"key": "rw-703c4fd016d9", "is_new": true, "raised": [20, 19], "still_open": [9, 19, 20]}, "rank": 2, "tone": "failure", "about": "01000039", "gauge": "Dropped River (01000039)", "level": "12.00 ft", "lines": [{"text": "Last stage reading: Sun 25 Aug 07:00 UTC, 2 h 30 min ago.", "detail": "reading"}, {"text": "The river''s level is unknown, and may be higher. This is not an all-clear.", "detail": "remark"}, {"text": "Its sensor dropped from 12.00 ft at Sun 25 Aug 07:30 UTC, and shows 0.30 ft. That is too low to believe, so it counts as no reading. This is not an all-clear.", "detail": "remark"}, {"text": "Next: moderate flood at 15.00 ft.", "detail": "outlook"}, {"text": "https://rivers.example.org/gauges/01000039", "detail": "link"}], "title": "URGENT: Dropped River is silent in minor flood, last at 12.00 ft", "alarms": [{"kind": "silent_in_flood", "value": 12.0, "reason": "WORSE", "is_open": true, "alarm_id": 20, "category": "minor", "is_urgent": true, "site_code": "01000039", "site_name": "Dropped River", "observed_at": "2024-08-25T07:00:00Z", "highest_rank": 2, "is_withdrawn": false, "highest_level": null, "parameter_code": "00065"}, {"kind": "sensor_drop", "value": 12.0, "reason": "WORSE", "is_open": true, "alarm_id": 19, "category": "minor", "is_urgent": false, "site_code": "01000039", "site_name": "Dropped River", "observed_at": "2024-08-25T07:00:00Z", "highest_rank": 0, "is_withdrawn": false, "highest_level": null, "parameter_code": "00065"}, {"kind": "flood", "value": 12.0, "reason": "STANDING", "is_open": true, "alarm_id": 9, "category": "minor", "is_urgent": true, "site_code": "01000039", "site_name": "Dropped River", "observed_at": "2024-08-25T07:00:00Z", "highest_rank": 2, "is_withdrawn": false, "highest_level": 12.0, "parameter_code": "00065"}], "novelty": 1, "summary": "URGENT: Dropped River is silent in minor flood, last at 12.00 ft", "can_wait": false, "headline": "URGENT: Dropped River (01000039) is silent in minor flood, last at 12.00 ft", "is_urgent": true, "acknowledges": [20, 19, 9]}, {"page": {"key": "rw-effce67acb68", "is_new": true, "raised": [18], "still_open": [18]}, "rank": 0, "tone": "failure", "about": "01000036", "gauge": "Climbing River (01000036)", "level": "9.00 ft", "lines": [{"text": "Last stage reading: Sun 25 Aug 07:00 UTC, 2 h 30 min ago.", "detail": "reading"}, {"text": "It was rising 1.00 ft an hour, enough to reach its lowest flood stage of 10.00 ft within 6 hours. The river''s level is unknown, and may be higher. This is not an all-clear.", "detail": "remark"}, {"text": "Next: minor flood at 10.00 ft.", "detail": "outlook"}, {"text": "https://rivers.example.org/gauges/01000036", "detail": "link"}], "title": "URGENT: Climbing River is silent in high water, last at 9.00 ft", "alarms": [{"kind": "silent_in_high_water", "value": 9.0, "reason": "WORSE", "is_open": true, "alarm_id": 18, "category": null, "is_urgent": true, "site_code": "01000036", "site_name": "Climbing River", "observed_at": "2024-08-25T07:00:00Z", "highest_rank": 0, "is_withdrawn": false, "highest_level": null, "parameter_code": "00065"}], "novelty": 1, "summary": "URGENT: Climbing River is silent in high water, last at 9.00 ft", "can_wait": false, "headline": "URGENT: Climbing River (01000036) is silent in high water, last at 9.00 ft", "is_urgent": true, "acknowledges": [18]}, {"page": {"key": null, "is_new": false, "raised": [], "still_open": []}, "rank": 0, "tone": "success", "about": "01000038", "gauge": "Flaky River (01000038)", "level": "", "lines": [{"text": "Last stage 4.00 ft at Sun 25 Aug 09:30 UTC.", "detail": "reading"}, {"text": "The outage lasted 45 min, from Sun 25 Aug 08:45 UTC.", "detail": "remark"}, {"text": "https://rivers.example.org/gauges/01000038", "detail": "link"}], "title": "Gauge reporting again: Flaky River (01000038)", "alarms": [{"kind": "outage", "value": 4.0, "reason": "ENDED", "is_open": false, "alarm_id": 15, "category": null, "is_urgent": false, "site_code": "01000038", "site_name": "Flaky River", "observed_at": "2024-08-25T09:30:00Z", "highest_rank": 0, "is_withdrawn": false, "highest_level": null, "parameter_code": "00065"}], "novelty": 3, "summary": "Gauge reporting again: Flaky River, last reading 4.00 ft", "can_wait": true, "headline": "Gauge reporting again: Flaky River (01000038)", "is_urgent": false, "acknowledges": []}], "ack_url": "https://rivers.example.org/ack/", "mentions": [{"heard": -1, "reason": "WORSE", "is_step": false, "told_at": null, "updates": [], "alarm_id": 17, "has_eased": false, "has_faded": false, "told_level": null, "is_acknowledged": false}, {"heard": -1, "reason": "WORSE", "is_step": false, "told_at": null, "updates": [], "alarm_id": 19, "has_eased": false, "has_faded": false, "told_level": null, "is_acknowledged": false}, {"heard": -1, "reason": "WORSE", "is_step": false, "told_at": null, "updates": [], "alarm_id": 20, "has_eased": false, "has_faded": false, "told_level": null, "is_acknowledged": false}, {"heard": -1, "reason": "WORSE", "is_step": false, "told_at": null, "updates": [], "alarm_id": 16, "has_eased": false, "has_faded": false, "told_level": null, "is_acknowledged": false}, {"heard": 0, "reason": "ENDED", "is_step": false, "told_at": "2024-08-25T09:00:00Z", "updates": [], "alarm_id": 15, "has_eased": false, "has_faded": false, "told_level": null, "is_acknowledged": false}, {"heard": -1, "reason": "WORSE", "is_step": false, "told_at": null, "updates": [], "alarm_id": 18, "has_eased": false, "has_faded": false, "told_level": null, "is_acknowledged": false}, {"heard": 0, "reason": "STANDING", "is_step": false, "told_at": "2024-08-25T08:30:00Z", "updates": [], "alarm_id": 8, "has_eased": false, "has_faded": false, "told_level": 12.0, "is_acknowledged": false}, {"heard": 0, "reason": "STANDING", "is_step": false, "told_at": "2024-08-25T08:30:00Z", "updates": [], "alarm_id": 9, "has_eased": false, "has_faded": false, "told_level": 12.0, "is_acknowledged": false}, {"heard": 0, "reason": "STANDING", "is_step": false, "told_at": "2024-08-25T08:30:00Z", "updates": [], "alarm_id": 11, "has_eased": false, "has_faded": false, "told_level": 12.0, "is_acknowledged": false}], "is_urgent": true, "signature": "As of Sun 25 Aug 09:30 UTC. USGS data is provisional. Ref rw-29ebff7bcd8b"}', NULL, '{all}', NULL, false, '{}'),
	(15, 'rw-3277a35cad52', 'remote', 'b361c8cd86b7', 'digest', 'warning', 'River digest (morning): NOT FULLY WATCHED, 4 gauges lost in high water, 8 in high water (up to moderate flood), 2 in an unusual rise, 1 breaking a rule, 1 forecast to flood, 2 silent gauges', 'NOT FULLY WATCHED, 4 gauges lost in high water, 8 in high water (up to moderate flood), 2 in an unusual rise, 1 breaking a rule, 1 forecast to flood, 2 silent gauges.
WARNING: Riverwatch was not running for 20 h of this period.

- Moderate flood (NWS): Observed River (01000034) at 15.50 ft. Silent for 4 h, last at 12.00 ft. The NWS observed 15.50 ft (moderate), Sun 25 Aug 09:30 UTC.
- URGENT: Lost River (01000035) is silent in minor flood, last at 12.00 ft. Silent for 4 h.
- URGENT: Dropped River (01000039) is silent in minor flood, last at 12.00 ft. The sensor shows 0.30 ft, which is not believed. It crested at 12.00 ft (minor). Also Sensor may have failed:, last at 12.00 ft.
- URGENT: Climbing River (01000036) is silent in high water, last at 9.00 ft. Silent for 4 h.
- Moderate flood: Crested River (01000024) at 16.00 ft. Down 0.40 ft.
- Minor flood: Reminded River (01000021) at 12.00 ft. Steady.
- Minor flood: Commanded River (01000023) at 11.00 ft. Steady. Acknowledged.
- Minor flood: Stepped River (01000025) at 13.00 ft. Up 1.00 ft.
- Past its crest: Eased River (01000029) at 9.60 ft. Down 0.80 ft. It crested at 10.40 ft (minor).
- Minor flood: Linked River (01000022) at 10.20 ft. Steady. Acknowledged by duty.
- Minor flood: Muted River (01000026) at 10.50 ft. Up 1.00 ft. Alerts are silenced until Sun 25 Aug 14:00 UTC.
- Minor flood: Risen River (01000027) at 10.50 ft. Up 1.00 ft.
- Unusual rise: Far River (01000031) at 12.00 ft. Up 1.80 ft.
- Rising fast: Fast River (01000030) at 5.50 ft. Up 2.50 ft.
- low-field: Ruled River (01000032) above 6.00 ft. Now 7.00 ft, steady.
- Forecast of minor flood: Forecast River (01000033), 11.00 ft. Now 8.00 ft, steady. NWS forecast: crest of 11.00 ft (minor), Tue 27 Aug 12:00 UTC.
- Gauge silent: Dead River (01000037). Silent for 4 h, last at 3.00 ft.
- Gauge unreliable: Flaky River (01000038). Now 4.00 ft, steady.

- Ended River (01000028): 9.00 ft, down 0.20 ft. It crested at 10.60 ft (minor).

Since Sat 24 Aug 11:00 UTC: silence in flood at 3 gauges, silence in high water at 1 gauge, high water at 11 gauges, an unusual rise at 1 gauge, a flood forecast at 1 gauge, a rule broken at 1 gauge, a failed sensor at 1 gauge, an outage at 5 gauges, nws rise at 1 gauge, unreliable at 1 gauge.
https://rivers.example.org/
As of Sun 25 Aug 11:00 UTC. Trends are over 3 h. USGS data is provisional. Ref rw-3277a35cad52', '<!doctype html>
<html lang="en">
<head><meta charset="utf-8"><meta name="viewport" content="width=device-width"></head>
<body style="margin:0;background:#fff">
<div style="max-width:640px;margin:0 auto;padding:16px;font:15px/1.4 system-ui,Arial,sans-serif;color:#17212b">
<h1 style="font-size:19px;line-height:1.25;margin:0 0 12px">NOT FULLY WATCHED, 4 gauges lost in high water, 8 in high water (up to moderate flood), 2 in an unusual rise, 1 breaking a rule, 1 forecast to flood, 2 silent gauges.</h1>
<p style="background:#fff3cd;border-left:4px solid #b7791f;padding:6px 10px;margin:6px 0"><b>Warning:</b> Riverwatch was not running for 20 h of this period.</p>

<div style="border-left:4px solid #b42318;padding:0 0 0 10px;margin:12px 0">
<b><a href="https://rivers.example.org/gauges/01000034" style="color:#14608f;text-decoration:none">Moderate flood (NWS): Observed River (01000034) at 15.50 ft</a></b><br>Silent for 4 h, last at 12.00 ft. The NWS observed 15.50 ft (moderate), Sun 25 Aug 09:30 UTC.
<table role="img" aria-label="Hydrograph" width="100%" cellpadding="0" cellspacing="0" style="table-layout:fixed;max-width:288px;height:24px;margin-top:4px"><tr valign="bottom">
<td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td><div style="height:2px;background:#1f6fb2"></div></td><td><div style="height:2px;background:#1f6fb2"></div></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td></tr></table>
</div>
<div style="border-left:4px solid #b42318;padding:0 0 0 10px;margin:12px 0">
<b><a href="https://rivers.example.org/gauges/01000035" style="color:#14608f;text-decoration:none">URGENT: Lost River (01000035) is silent in minor flood, last at 12.00 ft</a></b><br>Silent for 4 h.
<table role="img" aria-label="Hydrograph" width="100%" cellpadding="0" cellspacing="0" style="table-layout:fixed;max-width:288px;height:24px;margin-top:4px"><tr valign="bottom">
<td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td><div style="height:2px;background:#1f6fb2"></div></td><td><div style="height:2px;background:#1f6fb2"></div></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td></tr></table>
</div>
<div style="border-left:4px solid #b42318;padding:0 0 0 10px;margin:12px 0">
<b><a href="https://rivers.example.org/gauges/01000039" style="color:#14608f;text-decoration:none">URGENT: Dropped River (01000039) is silent in minor flood, last at 12.00 ft</a></b><br>The sensor shows 0.30 ft, which is not believed. It crested at 12.00 ft (minor). Also Sensor may have failed:, last at 12.00 ft.
<table role="img" aria-label="Hydrograph" width="100%" cellpadding="0" cellspacing="0" style="table-layout:fixed;max-width:288px;height:24px;margin-top:4px"><tr valign="bottom">
<td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td><div style="height:24px;background:#1f6fb2"></div></td><td><div style="height:24px;background:#1f6fb2"></div></td><td><div style="height:2px;background:#1f6fb2"></div></td><td><div style="height:2px;background:#1f6fb2"></div></td><td><div style="height:2px;background:#1f6fb2"></div></td></tr></table>
</div>
<div style="border-left:4px solid #b42318;padding:0 0 0 10px;margin:12px 0">
<b><a href="https://rivers.example.org/gauges/01000036" style="color:#14608f;text-decoration:none">URGENT: Climbing River (01000036) is silent in high water, last at 9.00 ft</a></b><br>Silent for 4 h.
<table role="img" aria-label="Hydrograph" width="100%" cellpadding="0" cellspacing="0" style="table-layout:fixed;max-width:288px;height:24px;margin-top:4px"><tr valign="bottom">
<td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td><div style="height:2px;background:#1f6fb2"></div></td><td><div style="height:24px;background:#1f6fb2"></div></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td></tr></table>
</div>
<div style="border-left:4px solid #b42318;padding:0 0 0 10px;margin:12px 0">
<b><a href="https://rivers.example.org/gauges/01000024" style="color:#14608f;text-decoration:none">Moderate flood: Crested River (01000024) at 16.00 ft</a></b><br>Down 0.40 ft.
<table role="img" aria-label="Hydrograph" width="100%" cellpadding="0" cellspacing="0" style="table-layout:fixed;max-width:288px;height:24px;margin-top:4px"><tr valign="bottom">
<td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td><div style="height:19px;background:#1f6fb2"></div></td><td><div style="height:24px;background:#1f6fb2"></div></td><td><div style="height:10px;background:#1f6fb2"></div></td><td><div style="height:2px;background:#1f6fb2"></div></td><td><div style="height:2px;background:#1f6fb2"></div></td></tr></table>
</div>
<div style="border-left:4px solid #b42318;padding:0 0 0 10px;margin:12px 0">
<b><a href="https://rivers.example.org/gauges/01000021" style="color:#14608f;text-decoration:none">Minor flood: Reminded River (01000021) at 12.00 ft</a></b><br>Steady.
<table role="img" aria-label="Hydrograph" width="100%" cellpadding="0" cellspacing="0" style="table-layout:fixed;max-width:288px;height:24px;margin-top:4px"><tr valign="bottom">
<td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td><div style="height:2px;background:#1f6fb2"></div></td><td><div style="height:2px;background:#1f6fb2"></div></td><td><div style="height:2px;background:#1f6fb2"></div></td><td><div style="height:2px;background:#1f6fb2"></div></td><td><div style="height:2px;background:#1f6fb2"></div></td></tr></table>
</div>
<div style="border-left:4px solid #b42318;padding:0 0 0 10px;margin:12px 0">
<b><a href="https://rivers.example.org/gauges/01000023" style="color:#14608f;text-decoration:none">Minor flood: Commanded River (01000023) at 11.00 ft</a></b><br>Steady. Acknowledged.
<table role="img" aria-label="Hydrograph" width="100%" cellpadding="0" cellspacing="0" style="table-layout:fixed;max-width:288px;height:24px;margin-top:4px"><tr valign="bottom">
<td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td><div style="height:2px;background:#1f6fb2"></div></td><td><div style="height:2px;background:#1f6fb2"></div></td><td><div style="height:2px;background:#1f6fb2"></div></td><td><div style="height:2px;background:#1f6fb2"></div></td><td><div style="height:2px;background:#1f6fb2"></div></td></tr></table>
</div>
<div style="border-left:4px solid #b42318;padding:0 0 0 10px;margin:12px 0">
<b><a href="https://rivers.example.org/gauges/01000025" style="color:#14608f;text-decoration:none">Minor flood: Stepped River (01000025) at 13.00 ft</a></b><br>Up 1.00 ft.
<table role="img" aria-label="Hydrograph" width="100%" cellpadding="0" cellspacing="0" style="table-layout:fixed;max-width:288px;height:24px;margin-top:4px"><tr valign="bottom">
<td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td bgcolor="#e6e9ec"></td><td><div style="height:2px;background:#1f6fb2"></div></td><td><div style="height:8px;background:#1f6fb2"></div></td><td><div style="height:24px;background:#1f6fb2"></div></td><td><div style="height:24px;background:#1f6fb2"></div></td><td><div style="height:24px;background:#1f6fb2"></div></td></tr></table>
</div>
<div style="border-left:4px solid #b42318;padding:0 0 0 10px;margin:12px 0">
<b><a href="https://rivers.example.org/gauges/01000029" style="color:#14608f;text-decoration:none">Past its crest: Eased River (01000029) at 9.60 ft</a></b><br>Down 0.80 ft. It crested at 10.40 ft (minor).
</div>
<div style="border-left:4px solid #b42318;padding:0 0 0 10px;margin:12px 0">
<b><a href="https://rivers.example.org/gauges/01000022" style="color:#14608f;text-decoration:none">Minor flood: Linked River (01000022) at 10.20 ft</a></b><br>Steady. Acknowledged by duty.
</div>
<div style="border-left:4px solid #b42318;padding:0 0 0 10px;margin:12px 0">
<b><a href="https://rivers.example.org/gauges/01000026" style="color:#14608f;text-decoration:none">Minor flood: Muted River (01000026) at 10.50 ft</a></b><br>Up 1.00 ft. Alerts are silenced until Sun 25 Aug 14:00 UTC.
</div>
<div style="border-left:4px solid #b42318;padding:0 0 0 10px;margin:12px 0">
<b><a href="https://rivers.example.org/gauges/01000027" style="color:#14608f;text-decoration:none">Minor flood: Risen River (01000027) at 10.50 ft</a></b><br>Up 1.00 ft.
</div>
<div style="border-left:4px solid #b42318;padding:0 0 0 10px;margin:12px 0">
<b><a href="https://rivers.example.org/gauges/01000031" style="color:#14608f;text-decoration:none">Unusual rise: Far River (01000031) at 12.00 ft</a></b><br>Up 1.80 ft.
</div>
<div style="border-left:4px solid #b7791f;padding:0 0 0 10px;margin:12px 0">
<b><a href="https://rivers.example.org/gauges/01000030" style="color:#14608f;text-decoration:none">Rising fast: Fast River (01000030) at 5.50 ft</a></b><br>Up 2.50 ft.
</div>
<div style="border-left:4px solid #b7791f;padding:0 0 0 10px;margin:12px 0">
<b><a href="https://rivers.example.org/gauges/01000032" style="color:#14608f;text-decoration:none">low-field: Ruled River (01000032) above 6.00 ft</a></b><br>Now 7.00 ft, steady.
</div>
<div style="border-left:4px solid #b7791f;padding:0 0 0 10px;margin:12px 0">
<b><a href="https://rivers.example.org/gauges/01000033" style="color:#14608f;text-decoration:none">Forecast of minor flood: Forecast River (01000033), 11.00 ft</a></b><br>Now 8.00 ft, steady. NWS forecast: crest of 11.00 ft (minor), Tue 27 Aug 12:00 UTC.
</div>
<div style="border-left:4px solid #b7791f;padding:0 0 0 10px;margin:12px 0">
<b><a href="https://rivers.example.org/gauges/01000037" style="color:#14608f;text-decoration:none">Gauge silent: Dead River (01000037)</a></b><br>Silent for 4 h, last at 3.00 ft.
</div>
<div style="border-left:4px solid #b7791f;padding:0 0 0 10px;margin:12px 0">
<b><a href="https://rivers.example.org/gauges/01000038" style="color:#14608f;text-decoration:none">Gauge unreliable: Flaky River (01000038)</a></b><br>Now 4.00 ft, steady.
</div>

<p style="border-top:1px solid #dde3e8;padding:5px 0;margin:0"><a href="https://rivers.example.org/gauges/01000028" style="color:#14608f;text-decoration:none">Ended River (01000028)</a>: 9.00 ft, down 0.20 ft. It crested at 10.60 ft (minor).</p>

<p style="margin:12px 0">Since Sat 24 Aug 11:00 UTC: silence in flood at 3 gauges, silence in high water at 1 gauge, high water at 11 gauges, an unusual rise at 1 gauge, a flood forecast at 1 gauge, a rule broken at 1 gauge, a failed sensor at 1 gauge, an outage at 5 gauges, nws rise at 1 gauge, unreliable at 1 gauge.</p>
<p style="color:#5b6770;font-size:13px">As of Sun 25 Aug 11:00 UTC. Trends are over 3 h.
Charts show the last 48 hours, grey where there is no reading.USGS data is provisional. Ref rw-3277a35cad52</p>
</div>
</body>
</html>', '2024-08-25 11:00:00+00', 5, '2024-08-25 12:15:00+00', 'address 1 (JSON) answered 503 Service Unavailable', NULL, NULL, 'morning', '{}', '2024-08-25 11:00:00+00', false, '{}'),
	(14, 'rw-83d0fa0f0f91', 'remote', 'b361c8cd86b7', 'alert', 'failure', 'Minor flood: Risen River (01000027) at 10.50 ft', 'Last stage reading: Sun 25 Aug 11:00 UTC.
Next: moderate flood at 15.00 ft.
https://rivers.example.org/gauges/01000027

Acknowledge: https://rivers.example.org/ack/YsYralF4YWIFQfamWj0viA

As of Sun 25 Aug 11:00 UTC. USGS data is provisional. Ref rw-83d0fa0f0f91', NULL, '2024-08-25 11:00:00+00', 5, '2024-08-25 12:15:00+00', 'address 1 (JSON) answered 503 Service Unavailable', NULL, '{"answer": "Acknowledge: https://rivers.example.org/ack/YsYralF4YWIFQfamWj0viA", "blocks": [{"page": {"key": "rw-ce10c0372552", "is_new": true, "raised": [29], "still_open": [29]}, "rank": 2, "tone": "failure", "about": "01000027", "gauge": "Risen River (01000027)", "level": "10.50 ft", "lines": [{"text": "Last stage reading: Sun 25 Aug 11:00 UTC.", "detail": "reading"}, {"text": "Next: moderate flood at 15.00 ft.", "detail": "outlook"}, {"text": "https://rivers.example.org/gauges/01000027", "detail": "link"}], "title": "Minor flood: Risen River (01000027) at 10.50 ft", "alarms": [{"kind": "flood", "value": 10.5, "reason": "WORSE", "is_open": true, "alarm_id": 29, "category": "minor", "is_urgent": true, "site_code": "01000027", "site_name": "Risen River", "observed_at": "2024-08-25T11:00:00Z", "highest_rank": 2, "is_withdrawn": false, "highest_level": 10.5, "parameter_code": "00065"}], "novelty": 1, "summary": "Minor flood: Risen River at 10.50 ft", "can_wait": false, "headline": "Minor flood: Risen River (01000027) at 10.50 ft", "is_urgent": true, "acknowledges": [29]}], "ack_url": "https://rivers.example.org/ack/YsYralF4YWIFQfamWj0viA", "mentions": [{"heard": -1, "reason": "WORSE", "is_step": false, "told_at": null, "updates": [], "alarm_id": 29, "has_eased": false, "has_faded": false, "told_level": null, "is_acknowledged": false}], "is_urgent": true, "signature": "As of Sun 25 Aug 11:00 UTC. USGS data is provisional. Ref rw-83d0fa0f0f91"}', NULL, '{}', '2024-08-25 11:00:00+00', false, '{}'),
	(18, 'rw-dcf5dd13980d', 'pager', 'c53dba697aee', 'alert', 'failure', 'Still: Minor flood: Stepped River (01000025) at 13.00 ft', 'Last stage reading: Sun 25 Aug 11:30 UTC.
Next: moderate flood at 15.00 ft.
https://rivers.example.org/gauges/01000025

Acknowledge: https://rivers.example.org/ack/

As of Sun 25 Aug 11:30 UTC. USGS data is provisional. Ref rw-dcf5dd13980d', NULL, '2024-08-25 11:30:00+00', 1, NULL, NULL, '2024-08-25 11:30:00+00', '{"answer": "Acknowledge: https://rivers.example.org/ack/", "blocks": [{"page": {"key": "rw-620bf47ac325", "is_new": false, "raised": [4], "still_open": [4]}, "rank": 2, "tone": "failure", "about": "01000025", "gauge": "Stepped River (01000025)", "level": "13.00 ft", "lines": [{"text": "Last stage reading: Sun 25 Aug 11:30 UTC.", "detail": "reading"}, {"text": "Next: moderate flood at 15.00 ft.", "detail": "outlook"}, {"text": "https://rivers.example.org/gauges/01000025", "detail": "link"}], "title": "Still: Minor flood: Stepped River (01000025) at 13.00 ft", "alarms": [{"kind": "flood", "value": 13.0, "reason": "REMINDER", "is_open": true, "alarm_id": 4, "category": "minor", "is_urgent": true, "site_code": "01000025", "site_name": "Stepped River", "observed_at": "2024-08-25T11:30:00Z", "highest_rank": 2, "is_withdrawn": false, "highest_level": 13.0, "parameter_code": "00065"}], "novelty": 3, "summary": "Still: Minor flood: Stepped River at 13.00 ft", "can_wait": false, "headline": "Minor flood: Stepped River (01000025) at 13.00 ft", "is_urgent": true, "acknowledges": [4]}], "ack_url": "https://rivers.example.org/ack/", "mentions": [{"heard": 0, "reason": "REMINDER", "is_step": false, "told_at": "2024-08-25T08:30:00Z", "updates": [], "alarm_id": 4, "has_eased": false, "has_faded": false, "told_level": 13.0, "is_acknowledged": false}], "is_urgent": true, "signature": "As of Sun 25 Aug 11:30 UTC. USGS data is provisional. Ref rw-dcf5dd13980d"}', NULL, '{all}', NULL, false, '{}'),
	(17, 'rw-95ad88e609d7', 'backup', '946511039813', 'alert', 'failure', 'Unacknowledged: Moderate flood (NWS): Observed River at 15.50 ft (+7)', 'Unacknowledged: Moderate flood (NWS): Observed River (01000034) at 15.50 ft
Last stage 12.00 ft at Sun 25 Aug 07:00 UTC, 4 h 30 min ago.
The NWS observed 15.50 ft (moderate flood) at Sun 25 Aug 09:30 UTC. USGS has no reading for that time yet.
It is silent, last in minor flood at 12.00 ft. The NWS observed 15.50 ft (moderate flood) at Sun 25 Aug 09:30 UTC. This is not an all-clear.
Next: moderate flood at 15.00 ft.
https://rivers.example.org/gauges/01000034

Unacknowledged: Moderate flood: Crested River (01000024) at 16.00 ft
Last stage reading: Sun 25 Aug 11:30 UTC.
Highest so far: 17.00 ft (moderate), Sun 25 Aug 07:00 UTC.
Next: major flood at 20.00 ft.
https://rivers.example.org/gauges/01000024

Unacknowledged: Minor flood: Reminded River (01000021) at 12.00 ft
Last stage reading: Sun 25 Aug 11:30 UTC.
Next: moderate flood at 15.00 ft.
https://rivers.example.org/gauges/01000021

Unacknowledged: Minor flood: Stepped River (01000025) at 13.00 ft
Last stage reading: Sun 25 Aug 11:30 UTC.
Next: moderate flood at 15.00 ft.
https://rivers.example.org/gauges/01000025

Unacknowledged: Minor flood: Lost River (01000035) at 12.00 ft
Last stage reading: Sun 25 Aug 07:00 UTC, 4 h 30 min ago.
It is silent, last in minor flood at 12.00 ft. The river''s level is unknown, and may be higher. This is not an all-clear.
Next: moderate flood at 15.00 ft.
https://rivers.example.org/gauges/01000035

Unacknowledged: Minor flood: Dropped River (01000039) at 12.00 ft
Last stage reading: Sun 25 Aug 07:00 UTC, 4 h 30 min ago.
It is silent, last in minor flood at 12.00 ft. The river''s level is unknown, and may be higher. This is not an all-clear.
Its sensor dropped from 12.00 ft at Sun 25 Aug 07:30 UTC, and shows 0.30 ft. That is too low to believe, so it counts as no reading. This is not an all-clear.
Next: moderate flood at 15.00 ft.
https://rivers.example.org/gauges/01000039

Unacknowledged: low-field: Ruled River (01000032) above 6.00 ft
Last stage 7.00 ft at Sun 25 Aug 11:30 UTC.
Above 6.00 ft since Sun 25 Aug 06:30 UTC.
Next: minor flood at 10.00 ft.
https://rivers.example.org/gauges/01000032

Messages to remote are not getting through
Since Sun 25 Aug 11:00 UTC, address 1 (JSON) answered 503 Service Unavailable. Riverwatch keeps trying; `riverwatch doctor --send-test` checks it.

Acknowledge: https://rivers.example.org/ack/

As of Sun 25 Aug 11:30 UTC. USGS data is provisional. Ref rw-95ad88e609d7', NULL, '2024-08-25 11:30:00+00', 1, NULL, NULL, '2024-08-25 11:30:00+00', '{"answer": "Acknowledge: https://rivers.example.org/ack/", "blocks": [{"page": {"key": "rw-20806499c831", "is_new": false, "raised": [21], "still_open": [11, 16, 21, 22]}, "rank": 3, "tone": "failure", "about": "01000034", "gauge": "Observed River (01000034)", "level": "", "lines": [{"text": "Last stage 12.00 ft at Sun 25 Aug 07:00 UTC, 4 h 30 min ago.", "detail": "reading"}, {"text": "The NWS observed 15.50 ft (moderate flood) at Sun 25 Aug 09:30 UTC. USGS has no reading for that time yet.", "detail": "remark"}, {"text": "It is silent, last in minor flood at 12.00 ft. The NWS observed 15.50 ft (moderate flood) at Sun 25 Aug 09:30 UTC. This is not an all-clear.", "detail": "remark"}, {"text": "Next: moderate flood at 15.00 ft.", "detail": "outlook"}, {"text": "https://rivers.example.org/gauges/01000034", "detail": "link"}], "title": "Unacknowledged: Moderate flood (NWS): Observed River at 15.50 ft", "alarms": [{"kind": "nws_rise", "value": 12.0, "reason": "ESCALATED", "is_open": true, "alarm_id": 21, "category": "minor", "is_urgent": true, "site_code": "01000034", "site_name": "Observed River", "observed_at": "2024-08-25T07:00:00Z", "highest_rank": 3, "is_withdrawn": false, "highest_level": 15.5, "parameter_code": "00065"}, {"kind": "silent_in_flood", "value": 12.0, "reason": "STANDING", "is_open": true, "alarm_id": 16, "category": "minor", "is_urgent": true, "site_code": "01000034", "site_name": "Observed River", "observed_at": "2024-08-25T07:00:00Z", "highest_rank": 2, "is_withdrawn": false, "highest_level": null, "parameter_code": "00065"}], "novelty": 1, "summary": "Unacknowledged: Moderate flood (NWS): Observed River at 15.50 ft, last reading 12.00 ft (minor flood)", "can_wait": false, "headline": "Unacknowledged: Moderate flood (NWS): Observed River (01000034) at 15.50 ft", "is_urgent": true, "acknowledges": [21, 16, 11, 22]}, {"page": {"key": "rw-a0e2f83a25dd", "is_new": false, "raised": [3], "still_open": [3]}, "rank": 3, "tone": "failure", "about": "01000024", "gauge": "Crested River (01000024)", "level": "16.00 ft", "lines": [{"text": "Last stage reading: Sun 25 Aug 11:30 UTC.", "detail": "reading"}, {"text": "Highest so far: 17.00 ft (moderate), Sun 25 Aug 07:00 UTC.", "detail": "remark"}, {"text": "Next: major flood at 20.00 ft.", "detail": "outlook"}, {"text": "https://rivers.example.org/gauges/01000024", "detail": "link"}], "title": "Unacknowledged: Moderate flood: Crested River at 16.00 ft", "alarms": [{"kind": "flood", "value": 16.0, "reason": "ESCALATED", "is_open": true, "alarm_id": 3, "category": "moderate", "is_urgent": true, "site_code": "01000024", "site_name": "Crested River", "observed_at": "2024-08-25T11:30:00Z", "highest_rank": 3, "is_withdrawn": false, "highest_level": 17.0, "parameter_code": "00065"}], "novelty": 1, "summary": "Unacknowledged: Moderate flood: Crested River at 16.00 ft", "can_wait": false, "headline": "Unacknowledged: Moderate flood: Crested River (01000024) at 16.00 ft", "is_urgent": true, "acknowledges": [3]}, {"page": {"key": "rw-eb380f8b6951", "is_new": false, "raised": [1], "still_open": [1]}, "rank": 2, "tone": "failure", "about": "01000021", "gauge": "Reminded River (01000021)", "level": "12.00 ft", "lines": [{"text": "Last stage reading: Sun 25 Aug 11:30 UTC.", "detail": "reading"}, {"text": "Next: moderate flood at 15.00 ft.", "detail": "outlook"}, {"text": "https://rivers.example.org/gauges/01000021", "detail": "link"}], "title": "Unacknowledged: Minor flood: Reminded River at 12.00 ft", "alarms": [{"kind": "flood", "value": 12.0, "reason": "ESCALATED", "is_open": true, "alarm_id": 1, "category": "minor", "is_urgent": true, "site_code": "01000021", "site_name": "Reminded River", "observed_at": "2024-08-25T11:30:00Z", "highest_rank": 2, "is_withdrawn": false, "highest_level": 12.0, "parameter_code": "00065"}], "novelty": 1, "summary": "Unacknowledged: Minor flood: Reminded River at 12.00 ft", "can_wait": false, "headline": "Unacknowledged: Minor flood: Reminded River (01000021) at 12.00 ft", "is_urgent": true, "acknowledges": [1]}, {"page": {"key": "rw-620bf47ac325", "is_new": false, "raised": [4], "still_open": [4]}, "rank": 2, "tone": "failure", "about": "01000025", "gauge": "Stepped River (01000025)", "level": "13.00 ft", "lines": [{"text": "Last stage reading: Sun 25 Aug 11:30 UTC.", "detail": "reading"}, {"text": "Next: moderate flood at 15.00 ft.", "detail": "outlook"}, {"text": "https://rivers.example.org/gauges/01000025", "detail": "link"}], "title": "Unacknowledged: Minor flood: Stepped River at 13.00 ft", "alarms": [{"kind": "flood", "value": 13.0, "reason": "ESCALATED", "is_open": true, "alarm_id": 4, "category": "minor", "is_urgent": true, "site_code": "01000025", "site_name": "Stepped River", "observed_at": "2024-08-25T11:30:00Z", "highest_rank": 2, "is_withdrawn": false, "highest_level": 13.0, "parameter_code": "00065"}], "novelty": 1, "summary": "Unacknowledged: Minor flood: Stepped River at 13.00 ft", "can_wait": false, "headline": "Unacknowledged: Minor flood: Stepped River (01000025) at 13.00 ft", "is_urgent": true, "acknowledges": [4]}, {"page": {"key": "rw-d7a3d0ea0e60", "is_new": false, "raised": [8], "still_open": [8, 17, 23]}, "rank": 2, "tone": "failure", "about": "01000035", "gauge": "Lost River (01000035)", "level": "12.00 ft", "lines": [{"text": "Last stage reading: Sun 25 Aug 07:00 UTC, 4 h 30 min ago.", "detail": "reading"}, {"text": "It is silent, last in minor flood at 12.00 ft. The river''s level is unknown, and may be higher. This is not an all-clear.", "detail": "remark"}, {"text": "Next: moderate flood at 15.00 ft.", "detail": "outlook"}, {"text": "https://rivers.example.org/gauges/01000035", "detail": "link"}], "title": "Unacknowledged: Minor flood: Lost River (01000035) at 12.00 ft", "alarms": [{"kind": "flood", "value": 12.0, "reason": "ESCALATED", "is_open": true, "alarm_id": 8, "category": "minor", "is_urgent": true, "site_code": "01000035", "site_name": "Lost River", "observed_at": "2024-08-25T07:00:00Z", "highest_rank": 2, "is_withdrawn": false, "highest_level": 12.0, "parameter_code": "00065"}, {"kind": "silent_in_flood", "value": 12.0, "reason": "STANDING", "is_open": true, "alarm_id": 17, "category": "minor", "is_urgent": true, "site_code": "01000035", "site_name": "Lost River", "observed_at": "2024-08-25T07:00:00Z", "highest_rank": 2, "is_withdrawn": false, "highest_level": null, "parameter_code": "00065"}], "novelty": 1, "summary": "Unacknowledged: Minor flood: Lost River at 12.00 ft", "can_wait": false, "headline": "Unacknowledged: Minor flood: Lost River (01000035) at 12.00 ft", "is_urgent": true, "acknowledges": [8, 17, 23]}, {"page": {"key": "rw-7d8173d8e232", "is_new": false, "raised": [9], "still_open": [9, 19, 20]}, "rank": 2, "tone": "failure", "about": "01000039", "gauge": "Dropped River (01000039)", "level": "12.00 ft", "lines": [{"text": "Last stage reading: Sun 25 Aug 07:00 UTC, 4 h 30 min ago.", "detail": "reading"}, {"text": "It is silent, last in minor flood at 12.00 ft. The river''s level is unknown, and may be higher. This is not an all-clear.", "detail": "remark"}, {"text": "Its sensor dropped from 12.00 ft at Sun 25 Aug 07:30 UTC, and shows 0.30 ft. That is too low to believe, so it counts as no reading. This is not an all-clear.", "detail": "remark"}, {"text": "Next: moderate flood at 15.00 ft.", "detail": "outlook"}, {"text": "https://rivers.example.org/gauges/01000039", "detail": "link"}], "title": "Unacknowledged: Minor flood: Dropped River at 12.00 ft", "alarms": [{"kind": "flood", "value": 12.0, "reason": "ESCALATED", "is_open": true, "alarm_id": 9, "category": "minor", "is_urgent": true, "site_code": "01000039", "site_name": "Dropped River", "observed_at": "2024-08-25T07:00:00Z", "highest_rank": 2, "is_withdrawn": false, "highest_level": 12.0, "parameter_code": "00065"}, {"kind": "silent_in_flood", "value": 12.0, "reason": "STANDING", "is_open": true, "alarm_id": 20, "category": "minor", "is_urgent": true, "site_code": "01000039", "site_name": "Dropped River", "observed_at": "2024-08-25T07:00:00Z", "highest_rank": 2, "is_withdrawn": false, "highest_level": null, "parameter_code": "00065"}, {"kind": "sensor_drop", "value": 12.0, "reason": "STANDING", "is_open": true, "alarm_id": 19, "category": "minor", "is_urgent": false, "site_code": "01000039", "site_name": "Dropped River", "observed_at": "2024-08-25T07:00:00Z", "highest_rank": 0, "is_withdrawn": false, "highest_level": null, "parameter_code": "00065"}], "novelty": 1, "summary": "Unacknowledged: Minor flood: Dropped River at 12.00 ft", "can_wait": false, "headline": "Unacknowledged: Minor flood: Dropped River (01000039) at 12.00 ft", "is_urgent": true, "acknowledges": [9, 20, 19]}, {"page": {"key": "rw-45a0096c95ca", "is_new": false, "raised": [7], "still_open": [7]}, "rank": 0, "tone": "warning", "about": "01000032", "gauge": "Ruled River (01000032)", "level": "", "lines": [{"text": "Last stage 7.00 ft at Sun 25 Aug 11:30 UTC.", "detail": "reading"}, {"text": "Above 6.00 ft since Sun 25 Aug 06:30 UTC.", "detail": "remark"}, {"text": "Next: minor flood at 10.00 ft.", "detail": "outlook"}, {"text": "https://rivers.example.org/gauges/01000032", "detail": "link"}], "title": "Unacknowledged: low-field: Ruled River (01000032) above 6.00 ft", "alarms": [{"kind": "rule", "value": 7.0, "reason": "ESCALATED", "is_open": true, "alarm_id": 7, "category": null, "is_urgent": false, "site_code": "01000032", "site_name": "Ruled River", "observed_at": "2024-08-25T11:30:00Z", "highest_rank": 0, "is_withdrawn": false, "highest_level": 7.0, "parameter_code": "00065"}], "novelty": 2, "summary": "Unacknowledged: low-field: Ruled River above 6.00 ft, last reading 7.00 ft", "can_wait": false, "headline": "Unacknowledged: low-field: Ruled River (01000032) above 6.00 ft", "is_urgent": false, "acknowledges": [7]}, {"page": {"key": "rw-80bd97659d5c", "is_new": true, "raised": [31], "still_open": [31]}, "rank": 0, "tone": "warning", "about": "address_failing remote (b361c8cd86b7)", "gauge": "", "level": "", "lines": [{"text": "Since Sun 25 Aug 11:00 UTC, address 1 (JSON) answered 503 Service Unavailable. Riverwatch keeps trying; `riverwatch doctor --send-test` checks it.", "detail": "remark"}], "title": "Messages to remote are not getting through", "alarms": [{"kind": "address_failing", "value": null, "reason": "WORSE", "is_open": true, "alarm_id": 31, "category": null, "is_urgent": false, "site_code": null, "site_name": null, "observed_at": null, "highest_rank": 0, "is_withdrawn": false, "highest_level": null, "parameter_code": null}], "novelty": 2, "summary": "Messages to remote are not getting through", "can_wait": false, "headline": "Messages to remote are not getting through", "is_urgent": false, "acknowledges": [31]}], "ack_url": "https://rivers.example.org/ack/", "mentions": [{"heard": -1, "reason": "WORSE", "is_step": false, "told_at": null, "updates": [], "alarm_id": 31, "has_eased": false, "has_faded": false, "told_level": null, "is_acknowledged": false}, {"heard": -1, "reason": "ESCALATED", "is_step": false, "told_at": null, "updates": [], "alarm_id": 1, "has_eased": false, "has_faded": false, "told_level": null, "is_acknowledged": false}, {"heard": -1, "reason": "ESCALATED", "is_step": false, "told_at": null, "updates": [], "alarm_id": 3, "has_eased": false, "has_faded": false, "told_level": null, "is_acknowledged": false}, {"heard": -1, "reason": "ESCALATED", "is_step": false, "told_at": null, "updates": [], "alarm_id": 4, "has_eased": false, "has_faded": false, "told_level": null, "is_acknowledged": false}, {"heard": -1, "reason": "ESCALATED", "is_step": false, "told_at": null, "updates": [], "alarm_id": 7, "has_eased": false, "has_faded": false, "told_level": null, "is_acknowledged": false}, {"heard": -1, "reason": "ESCALATED", "is_step": false, "told_at": null, "updates": [], "alarm_id": 8, "has_eased": false, "has_faded": false, "told_level": null, "is_acknowledged": false}, {"heard": -1, "reason": "STANDING", "is_step": false, "told_at": null, "updates": [], "alarm_id": 17, "has_eased": false, "has_faded": false, "told_level": null, "is_acknowledged": false}, {"heard": -1, "reason": "ESCALATED", "is_step": false, "told_at": null, "updates": [], "alarm_id": 9, "has_eased": false, "has_faded": false, "told_level": null, "is_acknowledged": false}, {"heard": -1, "reason": "STANDING", "is_step": false, "told_at": null, "updates": [], "alarm_id": 19, "has_eased": false, "has_faded": false, "told_level": null, "is_acknowledged": false}, {"heard": -1, "reason": "STANDING", "is_step": false, "told_at": null, "updates": [], "alarm_id": 20, "has_eased": false, "has_faded": false, "told_level": null, "is_acknowledged": false}, {"heard": -1, "reason": "ESCALATED", "is_step": false, "told_at": null, "updates": [], "alarm_id": 21, "has_eased": false, "has_faded": false, "told_level": null, "is_acknowledged": false}, {"heard": -1, "reason": "STANDING", "is_step": false, "told_at": null, "updates": [], "alarm_id": 16, "has_eased": false, "has_faded": false, "told_level": null, "is_acknowledged": false}], "is_urgent": true, "signature": "As of Sun 25 Aug 11:30 UTC. USGS data is provisional. Ref rw-95ad88e609d7"}', NULL, '{all}', NULL, false, '{}');
INSERT INTO riverwatch.outdated (asset, series_id, spans) VALUES
	('suspect_readings', 1, '{["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('suspect_readings', 2, '{["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('rollup_15m', 3, '{["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('rollup_15m', 7, '{["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('suspect_readings', 3, '{["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('rollup_15m', 9, '{["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('rollup_15m', 12, '{["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('suspect_readings', 5, '{["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('rollup_15m', 14, '{["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('rollup_15m', 16, '{["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('suspect_readings', 6, '{["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('rollup_15m', 17, '{["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('check_results', 10, '{["2024-08-14 12:00:00+00","2024-08-25 00:00:00+00"),["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('check_results', 11, '{["2024-08-14 12:00:00+00","2024-08-25 00:00:00+00"),["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('suspect_readings', 8, '{["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('suspect_readings', 10, '{["2024-08-14 12:00:00+00","2024-08-14 12:15:00+00"),["2024-08-15 00:00:00+00","2024-08-15 12:15:00+00"),["2024-08-16 00:00:00+00","2024-08-16 12:15:00+00"),["2024-08-17 00:00:00+00","2024-08-17 12:15:00+00"),["2024-08-18 00:00:00+00","2024-08-18 12:15:00+00"),["2024-08-19 00:00:00+00","2024-08-19 12:15:00+00"),["2024-08-20 00:00:00+00","2024-08-20 12:15:00+00"),["2024-08-21 00:00:00+00","2024-08-21 12:15:00+00"),["2024-08-22 00:00:00+00","2024-08-22 12:15:00+00"),["2024-08-23 00:00:00+00","2024-08-23 12:15:00+00"),["2024-08-24 00:00:00+00","2024-08-24 00:15:00+00"),["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('suspect_readings', 11, '{["2024-08-14 12:00:00+00","2024-08-14 12:15:00+00"),["2024-08-15 00:00:00+00","2024-08-15 12:15:00+00"),["2024-08-16 00:00:00+00","2024-08-16 12:15:00+00"),["2024-08-17 00:00:00+00","2024-08-17 12:15:00+00"),["2024-08-18 00:00:00+00","2024-08-18 12:15:00+00"),["2024-08-19 00:00:00+00","2024-08-19 12:15:00+00"),["2024-08-20 00:00:00+00","2024-08-20 12:15:00+00"),["2024-08-21 00:00:00+00","2024-08-21 12:15:00+00"),["2024-08-22 00:00:00+00","2024-08-22 12:15:00+00"),["2024-08-23 00:00:00+00","2024-08-23 12:15:00+00"),["2024-08-24 00:00:00+00","2024-08-24 00:15:00+00"),["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('suspect_readings', 13, '{["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('suspect_readings', 18, '{["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('suspect_readings', 19, '{["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('rollup_15m', 0, '{["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('rollup_15m', 1, '{["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('suspect_readings', 4, '{["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('suspect_readings', 9, '{["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('rollup_15m', 2, '{["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('rollup_15m', 5, '{["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('rollup_15m', 13, '{["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('rollup_15m', 15, '{["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('suspect_readings', 12, '{["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('rollup_15m', 19, '{["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('outages', 1, '{["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('outages', 3, '{["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('outages', 4, '{["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('outages', 6, '{["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('outages', 8, '{["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('outages', 10, '{["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('outages', 11, '{["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('outages', 13, '{["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('outages', 14, '{["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('outages', 15, '{["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('outages', 16, '{["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('outages', 17, '{["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('check_results', 1, '{["2024-08-24 07:00:00+00","2024-08-25 00:00:00+00"),["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('check_results', 2, '{["2024-08-24 07:00:00+00","2024-08-25 00:00:00+00"),["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('check_results', 3, '{["2024-08-24 07:00:00+00","2024-08-25 00:00:00+00"),["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('check_results', 4, '{["2024-08-24 07:00:00+00","2024-08-25 00:00:00+00"),["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('check_results', 5, '{["2024-08-24 07:00:00+00","2024-08-25 00:00:00+00"),["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('check_results', 6, '{["2024-08-24 07:00:00+00","2024-08-25 00:00:00+00"),["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('check_results', 7, '{["2024-08-24 07:00:00+00","2024-08-25 00:00:00+00"),["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('check_results', 8, '{["2024-08-24 07:00:00+00","2024-08-25 00:00:00+00"),["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('check_results', 9, '{["2024-08-24 07:00:00+00","2024-08-25 00:00:00+00"),["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('check_results', 12, '{["2024-08-24 07:00:00+00","2024-08-25 00:00:00+00"),["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('check_results', 13, '{["2024-08-24 07:00:00+00","2024-08-25 00:00:00+00"),["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('check_results', 14, '{["2024-08-24 07:00:00+00","2024-08-25 00:00:00+00"),["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('check_results', 15, '{["2024-08-24 07:00:00+00","2024-08-25 00:00:00+00"),["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('check_results', 16, '{["2024-08-24 07:00:00+00","2024-08-25 00:00:00+00"),["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('check_results', 17, '{["2024-08-24 07:00:00+00","2024-08-25 00:00:00+00"),["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('check_results', 18, '{["2024-08-24 07:00:00+00","2024-08-25 00:00:00+00"),["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('check_results', 19, '{["2024-08-24 07:00:00+00","2024-08-25 00:00:00+00"),["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('check_results', 0, '{["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('rollup_15m', 11, '{["2024-08-14 12:00:00+00","2024-08-14 12:15:00+00"),["2024-08-15 00:00:00+00","2024-08-15 12:15:00+00"),["2024-08-16 00:00:00+00","2024-08-16 12:15:00+00"),["2024-08-17 00:00:00+00","2024-08-17 12:15:00+00"),["2024-08-18 00:00:00+00","2024-08-18 12:15:00+00"),["2024-08-19 00:00:00+00","2024-08-19 12:15:00+00"),["2024-08-20 00:00:00+00","2024-08-20 12:15:00+00"),["2024-08-21 00:00:00+00","2024-08-21 12:15:00+00"),["2024-08-22 00:00:00+00","2024-08-22 12:15:00+00"),["2024-08-23 00:00:00+00","2024-08-23 12:15:00+00"),["2024-08-24 00:00:00+00","2024-08-24 00:15:00+00"),["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('outages', 0, '{["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('outages', 2, '{["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('outages', 5, '{["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('outages', 7, '{["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('outages', 9, '{["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('outages', 12, '{["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('outages', 18, '{["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('outages', 19, '{["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('rollup_15m', 4, '{["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('rollup_15m', 6, '{["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('rollup_15m', 8, '{["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('rollup_15m', 10, '{["2024-08-14 12:00:00+00","2024-08-14 12:15:00+00"),["2024-08-15 00:00:00+00","2024-08-15 12:15:00+00"),["2024-08-16 00:00:00+00","2024-08-16 12:15:00+00"),["2024-08-17 00:00:00+00","2024-08-17 12:15:00+00"),["2024-08-18 00:00:00+00","2024-08-18 12:15:00+00"),["2024-08-19 00:00:00+00","2024-08-19 12:15:00+00"),["2024-08-20 00:00:00+00","2024-08-20 12:15:00+00"),["2024-08-21 00:00:00+00","2024-08-21 12:15:00+00"),["2024-08-22 00:00:00+00","2024-08-22 12:15:00+00"),["2024-08-23 00:00:00+00","2024-08-23 12:15:00+00"),["2024-08-24 00:00:00+00","2024-08-24 00:15:00+00"),["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('rollup_15m', 18, '{["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}'),
	('suspect_readings', 7, '{["2024-08-25 12:00:00+00","2024-08-25 12:15:00+00")}');
INSERT INTO riverwatch.pager_incidents (address_key, incident, about, alarm_ids, "position") OVERRIDING SYSTEM VALUE VALUES
	('c53dba697aee', 'rw-109021d2293f', '01000025', '{4}', 1),
	('c53dba697aee', 'rw-6c77f09d20b6', '01000025', '{4}', 2);
INSERT INTO riverwatch.quota_ledger (spent_at, purpose, requests) VALUES
	('2024-08-25 11:00:00+00', 'poll', 1),
	('2024-08-25 11:00:00+00', 'other', 1),
	('2024-08-25 11:15:00+00', 'poll', 1),
	('2024-08-25 11:15:00+00', 'other', 1),
	('2024-08-25 11:30:00+00', 'poll', 1),
	('2024-08-25 11:30:00+00', 'other', 1),
	('2024-08-25 11:45:00+00', 'poll', 1),
	('2024-08-25 11:45:00+00', 'other', 1),
	('2024-08-25 12:00:00+00', 'poll', 1),
	('2024-08-25 12:00:00+00', 'other', 1);
INSERT INTO riverwatch.refresh_state (site_code, kind, refreshed_at, attempts, retry_at, error) VALUES
	('01000025', 'site_details', '2024-08-25 07:00:00+00', 0, NULL, NULL),
	('01000027', 'site_details', '2024-08-25 07:00:00+00', 0, NULL, NULL),
	('01000021', 'site_details', '2024-08-25 07:00:00+00', 0, NULL, NULL),
	('01000022', 'site_details', '2024-08-25 07:00:00+00', 0, NULL, NULL),
	('01000023', 'site_details', '2024-08-25 07:00:00+00', 0, NULL, NULL),
	('01000024', 'site_details', '2024-08-25 07:00:00+00', 0, NULL, NULL),
	('01000026', 'site_details', '2024-08-25 07:00:00+00', 0, NULL, NULL),
	('01000028', 'site_details', '2024-08-25 07:00:00+00', 0, NULL, NULL),
	('01000029', 'site_details', '2024-08-25 07:00:00+00', 0, NULL, NULL),
	('01000030', 'site_details', '2024-08-25 07:00:00+00', 0, NULL, NULL),
	('01000031', 'site_details', '2024-08-25 07:00:00+00', 0, NULL, NULL),
	('01000032', 'site_details', '2024-08-25 07:00:00+00', 0, NULL, NULL),
	('01000033', 'site_details', '2024-08-25 07:00:00+00', 0, NULL, NULL),
	('01000034', 'site_details', '2024-08-25 07:00:00+00', 0, NULL, NULL),
	('01000035', 'site_details', '2024-08-25 07:00:00+00', 0, NULL, NULL),
	('01000036', 'site_details', '2024-08-25 07:00:00+00', 0, NULL, NULL),
	('01000037', 'site_details', '2024-08-25 07:00:00+00', 0, NULL, NULL),
	('01000038', 'site_details', '2024-08-25 07:00:00+00', 0, NULL, NULL),
	('01000039', 'site_details', '2024-08-25 07:00:00+00', 0, NULL, NULL),
	('01000030', 'readings', '2024-08-25 07:00:00+00', 0, NULL, NULL),
	('01000031', 'readings', '2024-08-25 07:00:00+00', 0, NULL, NULL),
	('01000033', 'flood_stages', '2024-08-25 07:00:00+00', 0, NULL, NULL),
	('01000034', 'flood_stages', '2024-08-25 07:00:00+00', 0, NULL, NULL),
	('01000025', 'forecasts', '2024-08-25 07:00:00+00', 0, NULL, NULL),
	('01000027', 'forecasts', '2024-08-25 07:00:00+00', 0, NULL, NULL),
	('01000021', 'forecasts', '2024-08-25 07:00:00+00', 0, NULL, NULL),
	('01000022', 'forecasts', '2024-08-25 07:00:00+00', 0, NULL, NULL),
	('01000023', 'forecasts', '2024-08-25 07:00:00+00', 0, NULL, NULL),
	('01000024', 'forecasts', '2024-08-25 07:00:00+00', 0, NULL, NULL),
	('01000026', 'forecasts', '2024-08-25 07:00:00+00', 0, NULL, NULL),
	('01000028', 'forecasts', '2024-08-25 07:00:00+00', 0, NULL, NULL),
	('01000029', 'forecasts', '2024-08-25 07:00:00+00', 0, NULL, NULL),
	('01000031', 'forecasts', '2024-08-25 07:00:00+00', 0, NULL, NULL),
	('01000035', 'forecasts', '2024-08-25 07:00:00+00', 0, NULL, NULL),
	('01000036', 'forecasts', '2024-08-25 07:00:00+00', 0, NULL, NULL),
	('01000039', 'forecasts', '2024-08-25 07:00:00+00', 0, NULL, NULL),
	('01000030', 'forecasts', '2024-08-25 07:00:00+00', 0, NULL, NULL),
	('01000032', 'forecasts', '2024-08-25 07:00:00+00', 0, NULL, NULL),
	('01000037', 'forecasts', '2024-08-25 07:00:00+00', 0, NULL, NULL),
	('01000038', 'forecasts', '2024-08-25 07:00:00+00', 0, NULL, NULL),
	('01000034', 'observations', '2024-08-25 12:00:00+00', 0, NULL, NULL),
	('01000033', 'forecasts', '2024-08-25 12:00:00+00', 0, NULL, NULL),
	('01000034', 'forecasts', '2024-08-25 12:00:00+00', 0, NULL, NULL),
	('01000038', 'readings', '2024-08-25 10:15:00+00', 0, NULL, NULL),
	('01000037', 'readings', '2024-08-25 11:15:00+00', 4, '2024-08-25 13:15:00+00', NULL),
	('01000034', 'readings', '2024-08-25 12:00:00+00', 11, '2024-08-25 12:15:00+00', NULL),
	('01000035', 'readings', '2024-08-25 12:00:00+00', 11, '2024-08-25 12:15:00+00', NULL),
	('01000036', 'readings', '2024-08-25 12:00:00+00', 11, '2024-08-25 12:15:00+00', NULL);
INSERT INTO riverwatch.rollup_15m (bucket_ts, series_id, checks, up_checks, down_events, rtt_count, readings, rtt_sum_ms, value_sum, min_value, max_value) VALUES
	('2024-08-25 07:00:00+00', 0, 1, 1, 0, 1, 0, 107.2, NULL, NULL, NULL),
	('2024-08-25 07:15:00+00', 0, 1, 1, 0, 1, 0, 41.5, NULL, NULL, NULL),
	('2024-08-25 07:30:00+00', 0, 1, 1, 0, 1, 0, 43.6, NULL, NULL, NULL),
	('2024-08-25 07:45:00+00', 0, 1, 1, 0, 1, 0, 90.3, NULL, NULL, NULL),
	('2024-08-25 08:00:00+00', 0, 1, 1, 0, 1, 0, 34.8, NULL, NULL, NULL),
	('2024-08-25 08:15:00+00', 0, 1, 1, 0, 1, 0, 32.2, NULL, NULL, NULL),
	('2024-08-25 08:30:00+00', 0, 1, 1, 0, 1, 0, 20.9, NULL, NULL, NULL),
	('2024-08-25 08:45:00+00', 0, 1, 1, 0, 1, 0, 71.4, NULL, NULL, NULL),
	('2024-08-25 09:00:00+00', 0, 1, 1, 0, 1, 0, 51.8, NULL, NULL, NULL),
	('2024-08-25 09:15:00+00', 0, 1, 1, 0, 1, 0, 52.9, NULL, NULL, NULL),
	('2024-08-25 09:30:00+00', 0, 1, 1, 0, 1, 0, 39.9, NULL, NULL, NULL),
	('2024-08-25 09:45:00+00', 0, 1, 1, 0, 1, 0, 67.1, NULL, NULL, NULL),
	('2024-08-25 10:00:00+00', 0, 1, 1, 0, 1, 0, 57.4, NULL, NULL, NULL),
	('2024-08-25 10:15:00+00', 0, 1, 1, 0, 1, 0, 64.7, NULL, NULL, NULL),
	('2024-08-25 10:30:00+00', 0, 1, 1, 0, 1, 0, 54.0, NULL, NULL, NULL),
	('2024-08-25 10:45:00+00', 0, 1, 1, 0, 1, 0, 52.0, NULL, NULL, NULL),
	('2024-08-25 11:00:00+00', 0, 1, 1, 0, 1, 0, 46.0, NULL, NULL, NULL),
	('2024-08-25 11:15:00+00', 0, 1, 1, 0, 1, 0, 37.9, NULL, NULL, NULL),
	('2024-08-25 11:30:00+00', 0, 1, 1, 0, 1, 0, 24.3, NULL, NULL, NULL),
	('2024-08-25 11:45:00+00', 0, 1, 1, 0, 1, 0, 43.9, NULL, NULL, NULL),
	('2024-08-25 06:30:00+00', 1, 1, 1, 0, 0, 1, NULL, 12, 12, 12),
	('2024-08-25 06:45:00+00', 1, 1, 1, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 07:00:00+00', 1, 1, 1, 0, 1, 1, 107.2, 12, 12, 12),
	('2024-08-25 07:15:00+00', 1, 1, 1, 0, 1, 0, 41.5, NULL, NULL, NULL),
	('2024-08-25 07:30:00+00', 1, 1, 1, 0, 1, 1, 43.6, 12, 12, 12),
	('2024-08-25 07:45:00+00', 1, 1, 1, 0, 1, 0, 90.3, NULL, NULL, NULL),
	('2024-08-25 08:00:00+00', 1, 1, 1, 0, 1, 1, 34.8, 12, 12, 12),
	('2024-08-25 08:15:00+00', 1, 1, 1, 0, 1, 0, 32.2, NULL, NULL, NULL),
	('2024-08-25 08:30:00+00', 1, 1, 1, 0, 1, 1, 20.9, 12, 12, 12),
	('2024-08-25 08:45:00+00', 1, 1, 1, 0, 1, 0, 71.4, NULL, NULL, NULL),
	('2024-08-25 09:00:00+00', 1, 1, 1, 0, 1, 1, 51.8, 12, 12, 12),
	('2024-08-25 09:15:00+00', 1, 1, 1, 0, 1, 0, 52.9, NULL, NULL, NULL),
	('2024-08-25 09:30:00+00', 1, 1, 1, 0, 1, 1, 39.9, 12, 12, 12),
	('2024-08-25 09:45:00+00', 1, 1, 1, 0, 1, 0, 67.1, NULL, NULL, NULL),
	('2024-08-25 10:00:00+00', 1, 1, 1, 0, 1, 1, 57.4, 12, 12, 12),
	('2024-08-25 10:15:00+00', 1, 1, 1, 0, 1, 0, 64.7, NULL, NULL, NULL),
	('2024-08-25 10:30:00+00', 1, 1, 1, 0, 1, 1, 54.0, 12, 12, 12),
	('2024-08-25 10:45:00+00', 1, 1, 1, 0, 1, 0, 52.0, NULL, NULL, NULL),
	('2024-08-25 11:00:00+00', 1, 1, 1, 0, 1, 1, 46.0, 12, 12, 12),
	('2024-08-25 11:15:00+00', 1, 1, 1, 0, 1, 0, 37.9, NULL, NULL, NULL),
	('2024-08-25 11:30:00+00', 1, 1, 1, 0, 1, 1, 24.3, 12, 12, 12),
	('2024-08-25 11:45:00+00', 1, 1, 1, 0, 1, 0, 43.9, NULL, NULL, NULL),
	('2024-08-25 06:30:00+00', 2, 1, 1, 0, 0, 1, NULL, 9.8, 9.8, 9.8),
	('2024-08-25 06:45:00+00', 2, 1, 1, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 07:00:00+00', 2, 1, 1, 0, 1, 1, 107.2, 9.8, 9.8, 9.8),
	('2024-08-25 07:15:00+00', 2, 1, 1, 0, 1, 0, 41.5, NULL, NULL, NULL),
	('2024-08-25 07:30:00+00', 2, 1, 1, 0, 1, 1, 43.6, 10.2, 10.2, 10.2),
	('2024-08-25 07:45:00+00', 2, 1, 1, 0, 1, 0, 90.3, NULL, NULL, NULL),
	('2024-08-25 08:00:00+00', 2, 1, 1, 0, 1, 1, 34.8, 10.2, 10.2, 10.2),
	('2024-08-25 08:15:00+00', 2, 1, 1, 0, 1, 0, 32.2, NULL, NULL, NULL),
	('2024-08-25 08:30:00+00', 2, 1, 1, 0, 1, 1, 20.9, 10.2, 10.2, 10.2),
	('2024-08-25 08:45:00+00', 2, 1, 1, 0, 1, 0, 71.4, NULL, NULL, NULL),
	('2024-08-25 09:00:00+00', 2, 1, 1, 0, 1, 1, 51.8, 10.2, 10.2, 10.2),
	('2024-08-25 09:15:00+00', 2, 1, 1, 0, 1, 0, 52.9, NULL, NULL, NULL),
	('2024-08-25 09:30:00+00', 2, 1, 1, 0, 1, 1, 39.9, 10.2, 10.2, 10.2),
	('2024-08-25 09:45:00+00', 2, 1, 1, 0, 1, 0, 67.1, NULL, NULL, NULL),
	('2024-08-25 10:00:00+00', 2, 1, 1, 0, 1, 1, 57.4, 10.2, 10.2, 10.2),
	('2024-08-25 10:15:00+00', 2, 1, 1, 0, 1, 0, 64.7, NULL, NULL, NULL),
	('2024-08-25 10:30:00+00', 2, 1, 1, 0, 1, 1, 54.0, 10.2, 10.2, 10.2),
	('2024-08-25 10:45:00+00', 2, 1, 1, 0, 1, 0, 52.0, NULL, NULL, NULL),
	('2024-08-25 11:00:00+00', 2, 1, 1, 0, 1, 1, 46.0, 10.2, 10.2, 10.2),
	('2024-08-25 11:15:00+00', 2, 1, 1, 0, 1, 0, 37.9, NULL, NULL, NULL),
	('2024-08-25 11:30:00+00', 2, 1, 1, 0, 1, 1, 24.3, 10.2, 10.2, 10.2),
	('2024-08-25 11:45:00+00', 2, 1, 1, 0, 1, 0, 43.9, NULL, NULL, NULL),
	('2024-08-25 06:30:00+00', 3, 1, 1, 0, 0, 1, NULL, 11, 11, 11),
	('2024-08-25 06:45:00+00', 3, 1, 1, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 07:00:00+00', 3, 1, 1, 0, 1, 1, 107.2, 11, 11, 11),
	('2024-08-25 07:15:00+00', 3, 1, 1, 0, 1, 0, 41.5, NULL, NULL, NULL),
	('2024-08-25 07:30:00+00', 3, 1, 1, 0, 1, 1, 43.6, 11, 11, 11),
	('2024-08-25 07:45:00+00', 3, 1, 1, 0, 1, 0, 90.3, NULL, NULL, NULL),
	('2024-08-25 08:00:00+00', 3, 1, 1, 0, 1, 1, 34.8, 11, 11, 11),
	('2024-08-25 08:15:00+00', 3, 1, 1, 0, 1, 0, 32.2, NULL, NULL, NULL),
	('2024-08-25 08:30:00+00', 3, 1, 1, 0, 1, 1, 20.9, 11, 11, 11),
	('2024-08-25 08:45:00+00', 3, 1, 1, 0, 1, 0, 71.4, NULL, NULL, NULL),
	('2024-08-25 09:00:00+00', 3, 1, 1, 0, 1, 1, 51.8, 11, 11, 11),
	('2024-08-25 09:15:00+00', 3, 1, 1, 0, 1, 0, 52.9, NULL, NULL, NULL),
	('2024-08-25 09:30:00+00', 3, 1, 1, 0, 1, 1, 39.9, 11, 11, 11),
	('2024-08-25 09:45:00+00', 3, 1, 1, 0, 1, 0, 67.1, NULL, NULL, NULL),
	('2024-08-25 10:00:00+00', 3, 1, 1, 0, 1, 1, 57.4, 11, 11, 11),
	('2024-08-25 10:15:00+00', 3, 1, 1, 0, 1, 0, 64.7, NULL, NULL, NULL),
	('2024-08-25 10:30:00+00', 3, 1, 1, 0, 1, 1, 54.0, 11, 11, 11),
	('2024-08-25 10:45:00+00', 3, 1, 1, 0, 1, 0, 52.0, NULL, NULL, NULL),
	('2024-08-25 11:00:00+00', 3, 1, 1, 0, 1, 1, 46.0, 11, 11, 11),
	('2024-08-25 11:15:00+00', 3, 1, 1, 0, 1, 0, 37.9, NULL, NULL, NULL),
	('2024-08-25 11:30:00+00', 3, 1, 1, 0, 1, 1, 24.3, 11, 11, 11),
	('2024-08-25 11:45:00+00', 3, 1, 1, 0, 1, 0, 43.9, NULL, NULL, NULL),
	('2024-08-25 06:30:00+00', 4, 1, 1, 0, 0, 1, NULL, 16.8, 16.8, 16.8),
	('2024-08-25 06:45:00+00', 4, 1, 1, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 07:00:00+00', 4, 1, 1, 0, 1, 1, 107.2, 17, 17, 17),
	('2024-08-25 07:15:00+00', 4, 1, 1, 0, 1, 0, 41.5, NULL, NULL, NULL),
	('2024-08-25 07:30:00+00', 4, 1, 1, 0, 1, 1, 43.6, 16.8, 16.8, 16.8),
	('2024-08-25 07:45:00+00', 4, 1, 1, 0, 1, 0, 90.3, NULL, NULL, NULL),
	('2024-08-25 08:00:00+00', 4, 1, 1, 0, 1, 1, 34.8, 16.4, 16.4, 16.4),
	('2024-08-25 08:15:00+00', 4, 1, 1, 0, 1, 0, 32.2, NULL, NULL, NULL),
	('2024-08-25 08:30:00+00', 4, 1, 1, 0, 1, 1, 20.9, 16.2, 16.2, 16.2),
	('2024-08-25 08:45:00+00', 4, 1, 1, 0, 1, 0, 71.4, NULL, NULL, NULL),
	('2024-08-25 09:00:00+00', 4, 1, 1, 0, 1, 1, 51.8, 16, 16, 16),
	('2024-08-25 09:15:00+00', 4, 1, 1, 0, 1, 0, 52.9, NULL, NULL, NULL),
	('2024-08-25 09:30:00+00', 4, 1, 1, 0, 1, 1, 39.9, 16, 16, 16),
	('2024-08-25 09:45:00+00', 4, 1, 1, 0, 1, 0, 67.1, NULL, NULL, NULL),
	('2024-08-25 10:00:00+00', 4, 1, 1, 0, 1, 1, 57.4, 16, 16, 16),
	('2024-08-25 10:15:00+00', 4, 1, 1, 0, 1, 0, 64.7, NULL, NULL, NULL),
	('2024-08-25 10:30:00+00', 4, 1, 1, 0, 1, 1, 54.0, 16, 16, 16),
	('2024-08-25 10:45:00+00', 4, 1, 1, 0, 1, 0, 52.0, NULL, NULL, NULL),
	('2024-08-25 11:00:00+00', 4, 1, 1, 0, 1, 1, 46.0, 16, 16, 16),
	('2024-08-25 11:15:00+00', 4, 1, 1, 0, 1, 0, 37.9, NULL, NULL, NULL),
	('2024-08-25 11:30:00+00', 4, 1, 1, 0, 1, 1, 24.3, 16, 16, 16),
	('2024-08-25 11:45:00+00', 4, 1, 1, 0, 1, 0, 43.9, NULL, NULL, NULL),
	('2024-08-25 06:30:00+00', 5, 1, 1, 0, 0, 1, NULL, 10.5, 10.5, 10.5),
	('2024-08-25 06:45:00+00', 5, 1, 1, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 07:00:00+00', 5, 1, 1, 0, 1, 1, 107.2, 10.5, 10.5, 10.5),
	('2024-08-25 07:15:00+00', 5, 1, 1, 0, 1, 0, 41.5, NULL, NULL, NULL),
	('2024-08-25 07:30:00+00', 5, 1, 1, 0, 1, 1, 43.6, 11.2, 11.2, 11.2),
	('2024-08-25 07:45:00+00', 5, 1, 1, 0, 1, 0, 90.3, NULL, NULL, NULL),
	('2024-08-25 08:00:00+00', 5, 1, 1, 0, 1, 1, 34.8, 12, 12, 12),
	('2024-08-25 08:15:00+00', 5, 1, 1, 0, 1, 0, 32.2, NULL, NULL, NULL),
	('2024-08-25 08:30:00+00', 5, 1, 1, 0, 1, 1, 20.9, 13, 13, 13),
	('2024-08-25 08:45:00+00', 5, 1, 1, 0, 1, 0, 71.4, NULL, NULL, NULL),
	('2024-08-25 09:00:00+00', 5, 1, 1, 0, 1, 1, 51.8, 13, 13, 13),
	('2024-08-25 09:15:00+00', 5, 1, 1, 0, 1, 0, 52.9, NULL, NULL, NULL),
	('2024-08-25 09:30:00+00', 5, 1, 1, 0, 1, 1, 39.9, 13, 13, 13),
	('2024-08-25 09:45:00+00', 5, 1, 1, 0, 1, 0, 67.1, NULL, NULL, NULL),
	('2024-08-25 10:00:00+00', 5, 1, 1, 0, 1, 1, 57.4, 13, 13, 13),
	('2024-08-25 10:15:00+00', 5, 1, 1, 0, 1, 0, 64.7, NULL, NULL, NULL),
	('2024-08-25 10:30:00+00', 5, 1, 1, 0, 1, 1, 54.0, 13, 13, 13),
	('2024-08-25 10:45:00+00', 5, 1, 1, 0, 1, 0, 52.0, NULL, NULL, NULL),
	('2024-08-25 11:00:00+00', 5, 1, 1, 0, 1, 1, 46.0, 13, 13, 13),
	('2024-08-25 11:15:00+00', 5, 1, 1, 0, 1, 0, 37.9, NULL, NULL, NULL),
	('2024-08-25 11:30:00+00', 5, 1, 1, 0, 1, 1, 24.3, 13, 13, 13),
	('2024-08-25 11:45:00+00', 5, 1, 1, 0, 1, 0, 43.9, NULL, NULL, NULL),
	('2024-08-25 06:30:00+00', 6, 1, 1, 0, 0, 1, NULL, 9.5, 9.5, 9.5),
	('2024-08-25 06:45:00+00', 6, 1, 1, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 07:00:00+00', 6, 1, 1, 0, 1, 1, 107.2, 9.5, 9.5, 9.5),
	('2024-08-25 07:15:00+00', 6, 1, 1, 0, 1, 0, 41.5, NULL, NULL, NULL),
	('2024-08-25 07:30:00+00', 6, 1, 1, 0, 1, 1, 43.6, 9.5, 9.5, 9.5),
	('2024-08-25 07:45:00+00', 6, 1, 1, 0, 1, 0, 90.3, NULL, NULL, NULL),
	('2024-08-25 08:00:00+00', 6, 1, 1, 0, 1, 1, 34.8, 9.5, 9.5, 9.5),
	('2024-08-25 08:15:00+00', 6, 1, 1, 0, 1, 0, 32.2, NULL, NULL, NULL),
	('2024-08-25 08:30:00+00', 6, 1, 1, 0, 1, 1, 20.9, 9.5, 9.5, 9.5),
	('2024-08-25 08:45:00+00', 6, 1, 1, 0, 1, 0, 71.4, NULL, NULL, NULL),
	('2024-08-25 09:00:00+00', 6, 1, 1, 0, 1, 1, 51.8, 9.5, 9.5, 9.5),
	('2024-08-25 09:15:00+00', 6, 1, 1, 0, 1, 0, 52.9, NULL, NULL, NULL),
	('2024-08-25 09:30:00+00', 6, 1, 1, 0, 1, 1, 39.9, 9.5, 9.5, 9.5),
	('2024-08-25 09:45:00+00', 6, 1, 1, 0, 1, 0, 67.1, NULL, NULL, NULL),
	('2024-08-25 10:00:00+00', 6, 1, 1, 0, 1, 1, 57.4, 10.5, 10.5, 10.5),
	('2024-08-25 10:15:00+00', 6, 1, 1, 0, 1, 0, 64.7, NULL, NULL, NULL),
	('2024-08-25 10:30:00+00', 6, 1, 1, 0, 1, 1, 54.0, 10.5, 10.5, 10.5),
	('2024-08-25 10:45:00+00', 6, 1, 1, 0, 1, 0, 52.0, NULL, NULL, NULL),
	('2024-08-25 11:00:00+00', 6, 1, 1, 0, 1, 1, 46.0, 10.5, 10.5, 10.5),
	('2024-08-25 11:15:00+00', 6, 1, 1, 0, 1, 0, 37.9, NULL, NULL, NULL),
	('2024-08-25 11:30:00+00', 6, 1, 1, 0, 1, 1, 24.3, 10.5, 10.5, 10.5),
	('2024-08-25 11:45:00+00', 6, 1, 1, 0, 1, 0, 43.9, NULL, NULL, NULL),
	('2024-08-25 06:30:00+00', 7, 1, 1, 0, 0, 1, NULL, 9.5, 9.5, 9.5),
	('2024-08-25 06:45:00+00', 7, 1, 1, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 07:00:00+00', 7, 1, 1, 0, 1, 1, 107.2, 9.5, 9.5, 9.5),
	('2024-08-25 07:15:00+00', 7, 1, 1, 0, 1, 0, 41.5, NULL, NULL, NULL),
	('2024-08-25 07:30:00+00', 7, 1, 1, 0, 1, 1, 43.6, 9.5, 9.5, 9.5),
	('2024-08-25 07:45:00+00', 7, 1, 1, 0, 1, 0, 90.3, NULL, NULL, NULL),
	('2024-08-25 08:00:00+00', 7, 1, 1, 0, 1, 1, 34.8, 9.5, 9.5, 9.5),
	('2024-08-25 08:15:00+00', 7, 1, 1, 0, 1, 0, 32.2, NULL, NULL, NULL),
	('2024-08-25 08:30:00+00', 7, 1, 1, 0, 1, 1, 20.9, 9.5, 9.5, 9.5),
	('2024-08-25 08:45:00+00', 7, 1, 1, 0, 1, 0, 71.4, NULL, NULL, NULL),
	('2024-08-25 09:00:00+00', 7, 1, 1, 0, 1, 1, 51.8, 9.5, 9.5, 9.5),
	('2024-08-25 09:15:00+00', 7, 1, 1, 0, 1, 0, 52.9, NULL, NULL, NULL),
	('2024-08-25 09:30:00+00', 7, 1, 1, 0, 1, 1, 39.9, 9.5, 9.5, 9.5),
	('2024-08-25 09:45:00+00', 7, 1, 1, 0, 1, 0, 67.1, NULL, NULL, NULL),
	('2024-08-25 10:00:00+00', 7, 1, 1, 0, 1, 1, 57.4, 9.5, 9.5, 9.5),
	('2024-08-25 10:15:00+00', 7, 1, 1, 0, 1, 0, 64.7, NULL, NULL, NULL),
	('2024-08-25 10:30:00+00', 7, 1, 1, 0, 1, 1, 54.0, 9.5, 9.5, 9.5),
	('2024-08-25 10:45:00+00', 7, 1, 1, 0, 1, 0, 52.0, NULL, NULL, NULL),
	('2024-08-25 11:00:00+00', 7, 1, 1, 0, 1, 1, 46.0, 10.5, 10.5, 10.5),
	('2024-08-25 11:15:00+00', 7, 1, 1, 0, 1, 0, 37.9, NULL, NULL, NULL),
	('2024-08-25 11:30:00+00', 7, 1, 1, 0, 1, 1, 24.3, 10.5, 10.5, 10.5),
	('2024-08-25 11:45:00+00', 7, 1, 1, 0, 1, 0, 43.9, NULL, NULL, NULL),
	('2024-08-25 06:30:00+00', 8, 1, 1, 0, 0, 1, NULL, 10.6, 10.6, 10.6),
	('2024-08-25 06:45:00+00', 8, 1, 1, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 07:00:00+00', 8, 1, 1, 0, 1, 1, 107.2, 10.4, 10.4, 10.4),
	('2024-08-25 07:15:00+00', 8, 1, 1, 0, 1, 0, 41.5, NULL, NULL, NULL),
	('2024-08-25 07:30:00+00', 8, 1, 1, 0, 1, 1, 43.6, 9.5, 9.5, 9.5),
	('2024-08-25 07:45:00+00', 8, 1, 1, 0, 1, 0, 90.3, NULL, NULL, NULL),
	('2024-08-25 08:00:00+00', 8, 1, 1, 0, 1, 1, 34.8, 9.2, 9.2, 9.2),
	('2024-08-25 08:15:00+00', 8, 1, 1, 0, 1, 0, 32.2, NULL, NULL, NULL),
	('2024-08-25 08:30:00+00', 8, 1, 1, 0, 1, 1, 20.9, 9, 9, 9),
	('2024-08-25 08:45:00+00', 8, 1, 1, 0, 1, 0, 71.4, NULL, NULL, NULL),
	('2024-08-25 09:00:00+00', 8, 1, 1, 0, 1, 1, 51.8, 9, 9, 9),
	('2024-08-25 09:15:00+00', 8, 1, 1, 0, 1, 0, 52.9, NULL, NULL, NULL),
	('2024-08-25 09:30:00+00', 8, 1, 1, 0, 1, 1, 39.9, 9, 9, 9),
	('2024-08-25 09:45:00+00', 8, 1, 1, 0, 1, 0, 67.1, NULL, NULL, NULL),
	('2024-08-25 10:00:00+00', 8, 1, 1, 0, 1, 1, 57.4, 9, 9, 9),
	('2024-08-25 10:15:00+00', 8, 1, 1, 0, 1, 0, 64.7, NULL, NULL, NULL),
	('2024-08-25 10:30:00+00', 8, 1, 1, 0, 1, 1, 54.0, 9, 9, 9),
	('2024-08-25 10:45:00+00', 8, 1, 1, 0, 1, 0, 52.0, NULL, NULL, NULL),
	('2024-08-25 11:00:00+00', 8, 1, 1, 0, 1, 1, 46.0, 9, 9, 9),
	('2024-08-25 11:15:00+00', 8, 1, 1, 0, 1, 0, 37.9, NULL, NULL, NULL),
	('2024-08-25 11:30:00+00', 8, 1, 1, 0, 1, 1, 24.3, 9, 9, 9),
	('2024-08-25 11:45:00+00', 8, 1, 1, 0, 1, 0, 43.9, NULL, NULL, NULL),
	('2024-08-25 06:30:00+00', 9, 1, 1, 0, 0, 1, NULL, 10.4, 10.4, 10.4),
	('2024-08-25 06:45:00+00', 9, 1, 1, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 07:00:00+00', 9, 1, 1, 0, 1, 1, 107.2, 10.4, 10.4, 10.4),
	('2024-08-25 07:15:00+00', 9, 1, 1, 0, 1, 0, 41.5, NULL, NULL, NULL),
	('2024-08-25 07:30:00+00', 9, 1, 1, 0, 1, 1, 43.6, 10.4, 10.4, 10.4),
	('2024-08-25 07:45:00+00', 9, 1, 1, 0, 1, 0, 90.3, NULL, NULL, NULL),
	('2024-08-25 08:00:00+00', 9, 1, 1, 0, 1, 1, 34.8, 10.4, 10.4, 10.4),
	('2024-08-25 08:15:00+00', 9, 1, 1, 0, 1, 0, 32.2, NULL, NULL, NULL),
	('2024-08-25 08:30:00+00', 9, 1, 1, 0, 1, 1, 20.9, 10.4, 10.4, 10.4),
	('2024-08-25 08:45:00+00', 9, 1, 1, 0, 1, 0, 71.4, NULL, NULL, NULL),
	('2024-08-25 09:00:00+00', 9, 1, 1, 0, 1, 1, 51.8, 10.4, 10.4, 10.4),
	('2024-08-25 09:15:00+00', 9, 1, 1, 0, 1, 0, 52.9, NULL, NULL, NULL),
	('2024-08-25 09:30:00+00', 9, 1, 1, 0, 1, 1, 39.9, 10.4, 10.4, 10.4),
	('2024-08-25 09:45:00+00', 9, 1, 1, 0, 1, 0, 67.1, NULL, NULL, NULL),
	('2024-08-25 10:00:00+00', 9, 1, 1, 0, 1, 1, 57.4, 10.4, 10.4, 10.4),
	('2024-08-25 10:15:00+00', 9, 1, 1, 0, 1, 0, 64.7, NULL, NULL, NULL),
	('2024-08-25 10:30:00+00', 9, 1, 1, 0, 1, 1, 54.0, 10.4, 10.4, 10.4),
	('2024-08-25 10:45:00+00', 9, 1, 1, 0, 1, 0, 52.0, NULL, NULL, NULL),
	('2024-08-25 11:00:00+00', 9, 1, 1, 0, 1, 1, 46.0, 9.6, 9.6, 9.6),
	('2024-08-25 11:15:00+00', 9, 1, 1, 0, 1, 0, 37.9, NULL, NULL, NULL),
	('2024-08-25 11:30:00+00', 9, 1, 1, 0, 1, 1, 24.3, 9.4, 9.4, 9.4),
	('2024-08-25 11:45:00+00', 9, 1, 1, 0, 1, 0, 43.9, NULL, NULL, NULL),
	('2024-08-25 00:00:00+00', 10, 1, 0, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 00:15:00+00', 10, 1, 0, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 00:30:00+00', 10, 1, 0, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 00:45:00+00', 10, 1, 0, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 01:00:00+00', 10, 1, 0, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 01:15:00+00', 10, 1, 0, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 01:30:00+00', 10, 1, 0, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 01:45:00+00', 10, 1, 0, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 02:00:00+00', 10, 1, 0, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 02:15:00+00', 10, 1, 0, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 02:30:00+00', 10, 1, 0, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 02:45:00+00', 10, 1, 0, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 03:00:00+00', 10, 1, 0, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 03:15:00+00', 10, 1, 0, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 03:30:00+00', 10, 1, 0, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 03:45:00+00', 10, 1, 0, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 04:00:00+00', 10, 1, 0, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 04:15:00+00', 10, 1, 0, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 04:30:00+00', 10, 1, 0, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 04:45:00+00', 10, 1, 0, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 05:00:00+00', 10, 1, 0, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 05:15:00+00', 10, 1, 0, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 05:30:00+00', 10, 1, 0, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 05:45:00+00', 10, 1, 0, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 06:00:00+00', 10, 1, 0, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 06:15:00+00', 10, 1, 0, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 06:30:00+00', 10, 1, 1, 0, 0, 1, NULL, 3, 3, 3),
	('2024-08-25 06:45:00+00', 10, 1, 1, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 07:00:00+00', 10, 1, 1, 0, 1, 1, 107.2, 3, 3, 3),
	('2024-08-25 07:15:00+00', 10, 1, 1, 0, 1, 0, 41.5, NULL, NULL, NULL),
	('2024-08-25 07:30:00+00', 10, 1, 1, 0, 1, 1, 43.6, 3, 3, 3),
	('2024-08-25 07:45:00+00', 10, 1, 1, 0, 1, 0, 90.3, NULL, NULL, NULL),
	('2024-08-25 08:00:00+00', 10, 1, 1, 0, 1, 1, 34.8, 3, 3, 3),
	('2024-08-25 08:15:00+00', 10, 1, 1, 0, 1, 0, 32.2, NULL, NULL, NULL),
	('2024-08-25 08:30:00+00', 10, 1, 1, 0, 1, 1, 20.9, 3, 3, 3),
	('2024-08-25 08:45:00+00', 10, 1, 1, 0, 1, 0, 71.4, NULL, NULL, NULL),
	('2024-08-25 09:00:00+00', 10, 1, 1, 0, 1, 1, 51.8, 3, 3, 3),
	('2024-08-25 09:15:00+00', 10, 1, 1, 0, 1, 0, 52.9, NULL, NULL, NULL),
	('2024-08-25 09:30:00+00', 10, 1, 1, 0, 1, 1, 39.9, 3, 3, 3),
	('2024-08-25 09:45:00+00', 10, 1, 1, 0, 1, 0, 67.1, NULL, NULL, NULL),
	('2024-08-25 10:00:00+00', 10, 1, 1, 0, 1, 1, 57.4, 3, 3, 3),
	('2024-08-25 10:15:00+00', 10, 1, 1, 0, 1, 0, 64.7, NULL, NULL, NULL),
	('2024-08-25 10:30:00+00', 10, 1, 1, 0, 1, 1, 54.0, 4.2, 4.2, 4.2),
	('2024-08-25 10:45:00+00', 10, 1, 1, 0, 1, 0, 52.0, NULL, NULL, NULL),
	('2024-08-25 11:00:00+00', 10, 1, 1, 0, 1, 1, 46.0, 5.5, 5.5, 5.5),
	('2024-08-25 11:15:00+00', 10, 1, 1, 0, 1, 0, 37.9, NULL, NULL, NULL),
	('2024-08-25 11:30:00+00', 10, 1, 1, 0, 1, 1, 24.3, 5.5, 5.5, 5.5),
	('2024-08-25 11:45:00+00', 10, 1, 1, 0, 1, 0, 43.9, NULL, NULL, NULL),
	('2024-08-25 00:00:00+00', 11, 1, 0, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 00:15:00+00', 11, 1, 0, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 00:30:00+00', 11, 1, 0, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 00:45:00+00', 11, 1, 0, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 01:00:00+00', 11, 1, 0, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 01:15:00+00', 11, 1, 0, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 01:30:00+00', 11, 1, 0, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 01:45:00+00', 11, 1, 0, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 02:00:00+00', 11, 1, 0, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 02:15:00+00', 11, 1, 0, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 02:30:00+00', 11, 1, 0, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 02:45:00+00', 11, 1, 0, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 03:00:00+00', 11, 1, 0, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 03:15:00+00', 11, 1, 0, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 03:30:00+00', 11, 1, 0, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 03:45:00+00', 11, 1, 0, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 04:00:00+00', 11, 1, 0, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 04:15:00+00', 11, 1, 0, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 04:30:00+00', 11, 1, 0, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 04:45:00+00', 11, 1, 0, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 05:00:00+00', 11, 1, 0, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 05:15:00+00', 11, 1, 0, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 05:30:00+00', 11, 1, 0, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 05:45:00+00', 11, 1, 0, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 06:00:00+00', 11, 1, 0, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 06:15:00+00', 11, 1, 0, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 06:30:00+00', 11, 1, 1, 0, 0, 1, NULL, 7.5, 7.5, 7.5),
	('2024-08-25 06:45:00+00', 11, 1, 1, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 07:00:00+00', 11, 1, 1, 0, 1, 1, 107.2, 8.4, 8.4, 8.4),
	('2024-08-25 07:15:00+00', 11, 1, 1, 0, 1, 0, 41.5, NULL, NULL, NULL),
	('2024-08-25 07:30:00+00', 11, 1, 1, 0, 1, 1, 43.6, 9.3, 9.3, 9.3),
	('2024-08-25 07:45:00+00', 11, 1, 1, 0, 1, 0, 90.3, NULL, NULL, NULL),
	('2024-08-25 08:00:00+00', 11, 1, 1, 0, 1, 1, 34.8, 10.2, 10.2, 10.2),
	('2024-08-25 08:15:00+00', 11, 1, 1, 0, 1, 0, 32.2, NULL, NULL, NULL),
	('2024-08-25 08:30:00+00', 11, 1, 1, 0, 1, 1, 20.9, 11.1, 11.1, 11.1),
	('2024-08-25 08:45:00+00', 11, 1, 1, 0, 1, 0, 71.4, NULL, NULL, NULL),
	('2024-08-25 09:00:00+00', 11, 1, 1, 0, 1, 1, 51.8, 12, 12, 12),
	('2024-08-25 09:15:00+00', 11, 1, 1, 0, 1, 0, 52.9, NULL, NULL, NULL),
	('2024-08-25 09:30:00+00', 11, 1, 1, 0, 1, 1, 39.9, 12, 12, 12),
	('2024-08-25 09:45:00+00', 11, 1, 1, 0, 1, 0, 67.1, NULL, NULL, NULL),
	('2024-08-25 10:00:00+00', 11, 1, 1, 0, 1, 1, 57.4, 12, 12, 12),
	('2024-08-25 10:15:00+00', 11, 1, 1, 0, 1, 0, 64.7, NULL, NULL, NULL),
	('2024-08-25 10:30:00+00', 11, 1, 1, 0, 1, 1, 54.0, 12, 12, 12),
	('2024-08-25 10:45:00+00', 11, 1, 1, 0, 1, 0, 52.0, NULL, NULL, NULL),
	('2024-08-25 11:00:00+00', 11, 1, 1, 0, 1, 1, 46.0, 12, 12, 12),
	('2024-08-25 11:15:00+00', 11, 1, 1, 0, 1, 0, 37.9, NULL, NULL, NULL),
	('2024-08-25 11:30:00+00', 11, 1, 1, 0, 1, 1, 24.3, 12, 12, 12),
	('2024-08-25 11:45:00+00', 11, 1, 1, 0, 1, 0, 43.9, NULL, NULL, NULL),
	('2024-08-25 06:30:00+00', 12, 1, 1, 0, 0, 1, NULL, 7, 7, 7),
	('2024-08-25 06:45:00+00', 12, 1, 1, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 07:00:00+00', 12, 1, 1, 0, 1, 1, 107.2, 7, 7, 7),
	('2024-08-25 07:15:00+00', 12, 1, 1, 0, 1, 0, 41.5, NULL, NULL, NULL),
	('2024-08-25 07:30:00+00', 12, 1, 1, 0, 1, 1, 43.6, 7, 7, 7),
	('2024-08-25 07:45:00+00', 12, 1, 1, 0, 1, 0, 90.3, NULL, NULL, NULL),
	('2024-08-25 08:00:00+00', 12, 1, 1, 0, 1, 1, 34.8, 7, 7, 7),
	('2024-08-25 08:15:00+00', 12, 1, 1, 0, 1, 0, 32.2, NULL, NULL, NULL),
	('2024-08-25 08:30:00+00', 12, 1, 1, 0, 1, 1, 20.9, 7, 7, 7),
	('2024-08-25 08:45:00+00', 12, 1, 1, 0, 1, 0, 71.4, NULL, NULL, NULL),
	('2024-08-25 09:00:00+00', 12, 1, 1, 0, 1, 1, 51.8, 7, 7, 7),
	('2024-08-25 09:15:00+00', 12, 1, 1, 0, 1, 0, 52.9, NULL, NULL, NULL),
	('2024-08-25 09:30:00+00', 12, 1, 1, 0, 1, 1, 39.9, 7, 7, 7),
	('2024-08-25 09:45:00+00', 12, 1, 1, 0, 1, 0, 67.1, NULL, NULL, NULL),
	('2024-08-25 10:00:00+00', 12, 1, 1, 0, 1, 1, 57.4, 7, 7, 7),
	('2024-08-25 10:15:00+00', 12, 1, 1, 0, 1, 0, 64.7, NULL, NULL, NULL),
	('2024-08-25 10:30:00+00', 12, 1, 1, 0, 1, 1, 54.0, 7, 7, 7),
	('2024-08-25 10:45:00+00', 12, 1, 1, 0, 1, 0, 52.0, NULL, NULL, NULL),
	('2024-08-25 11:00:00+00', 12, 1, 1, 0, 1, 1, 46.0, 7, 7, 7),
	('2024-08-25 11:15:00+00', 12, 1, 1, 0, 1, 0, 37.9, NULL, NULL, NULL),
	('2024-08-25 11:30:00+00', 12, 1, 1, 0, 1, 1, 24.3, 7, 7, 7),
	('2024-08-25 11:45:00+00', 12, 1, 1, 0, 1, 0, 43.9, NULL, NULL, NULL),
	('2024-08-25 06:30:00+00', 13, 1, 1, 0, 0, 1, NULL, 8, 8, 8),
	('2024-08-25 06:45:00+00', 13, 1, 1, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 07:00:00+00', 13, 1, 1, 0, 1, 1, 107.2, 8, 8, 8),
	('2024-08-25 07:15:00+00', 13, 1, 1, 0, 1, 0, 41.5, NULL, NULL, NULL),
	('2024-08-25 07:30:00+00', 13, 1, 1, 0, 1, 1, 43.6, 8, 8, 8),
	('2024-08-25 07:45:00+00', 13, 1, 1, 0, 1, 0, 90.3, NULL, NULL, NULL),
	('2024-08-25 08:00:00+00', 13, 1, 1, 0, 1, 1, 34.8, 8, 8, 8),
	('2024-08-25 08:15:00+00', 13, 1, 1, 0, 1, 0, 32.2, NULL, NULL, NULL),
	('2024-08-25 08:30:00+00', 13, 1, 1, 0, 1, 1, 20.9, 8, 8, 8),
	('2024-08-25 08:45:00+00', 13, 1, 1, 0, 1, 0, 71.4, NULL, NULL, NULL),
	('2024-08-25 09:00:00+00', 13, 1, 1, 0, 1, 1, 51.8, 8, 8, 8),
	('2024-08-25 09:15:00+00', 13, 1, 1, 0, 1, 0, 52.9, NULL, NULL, NULL),
	('2024-08-25 09:30:00+00', 13, 1, 1, 0, 1, 1, 39.9, 8, 8, 8),
	('2024-08-25 09:45:00+00', 13, 1, 1, 0, 1, 0, 67.1, NULL, NULL, NULL),
	('2024-08-25 10:00:00+00', 13, 1, 1, 0, 1, 1, 57.4, 8, 8, 8),
	('2024-08-25 10:15:00+00', 13, 1, 1, 0, 1, 0, 64.7, NULL, NULL, NULL),
	('2024-08-25 10:30:00+00', 13, 1, 1, 0, 1, 1, 54.0, 8, 8, 8),
	('2024-08-25 10:45:00+00', 13, 1, 1, 0, 1, 0, 52.0, NULL, NULL, NULL),
	('2024-08-25 11:00:00+00', 13, 1, 1, 0, 1, 1, 46.0, 8, 8, 8),
	('2024-08-25 11:15:00+00', 13, 1, 1, 0, 1, 0, 37.9, NULL, NULL, NULL),
	('2024-08-25 11:30:00+00', 13, 1, 1, 0, 1, 1, 24.3, 8, 8, 8),
	('2024-08-25 11:45:00+00', 13, 1, 1, 0, 1, 0, 43.9, NULL, NULL, NULL),
	('2024-08-25 06:30:00+00', 14, 1, 1, 0, 0, 1, NULL, 12, 12, 12),
	('2024-08-25 06:45:00+00', 14, 1, 1, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 07:00:00+00', 14, 1, 1, 0, 1, 1, 107.2, 12, 12, 12),
	('2024-08-25 07:15:00+00', 14, 1, 1, 0, 1, 0, 41.5, NULL, NULL, NULL),
	('2024-08-25 07:30:00+00', 14, 1, 1, 0, 1, 0, 43.6, NULL, NULL, NULL),
	('2024-08-25 07:45:00+00', 14, 1, 1, 0, 1, 0, 90.3, NULL, NULL, NULL),
	('2024-08-25 08:00:00+00', 14, 1, 1, 0, 1, 0, 34.8, NULL, NULL, NULL),
	('2024-08-25 08:15:00+00', 14, 1, 1, 0, 1, 0, 32.2, NULL, NULL, NULL),
	('2024-08-25 08:30:00+00', 14, 1, 1, 0, 1, 0, 20.9, NULL, NULL, NULL),
	('2024-08-25 08:45:00+00', 14, 1, 1, 0, 1, 0, 71.4, NULL, NULL, NULL),
	('2024-08-25 09:00:00+00', 14, 1, 1, 0, 1, 0, 51.8, NULL, NULL, NULL),
	('2024-08-25 09:15:00+00', 14, 1, 1, 0, 1, 0, 52.9, NULL, NULL, NULL),
	('2024-08-25 09:30:00+00', 14, 1, 0, 1, 1, 0, 39.9, NULL, NULL, NULL),
	('2024-08-25 09:45:00+00', 14, 1, 0, 0, 1, 0, 67.1, NULL, NULL, NULL),
	('2024-08-25 10:00:00+00', 14, 1, 0, 0, 1, 0, 57.4, NULL, NULL, NULL),
	('2024-08-25 10:15:00+00', 14, 1, 0, 0, 1, 0, 64.7, NULL, NULL, NULL),
	('2024-08-25 10:30:00+00', 14, 1, 0, 0, 1, 0, 54.0, NULL, NULL, NULL),
	('2024-08-25 10:45:00+00', 14, 1, 0, 0, 1, 0, 52.0, NULL, NULL, NULL),
	('2024-08-25 11:00:00+00', 14, 1, 0, 0, 1, 0, 46.0, NULL, NULL, NULL),
	('2024-08-25 11:15:00+00', 14, 1, 0, 0, 1, 0, 37.9, NULL, NULL, NULL),
	('2024-08-25 11:30:00+00', 14, 1, 0, 0, 1, 0, 24.3, NULL, NULL, NULL),
	('2024-08-25 11:45:00+00', 14, 1, 0, 0, 1, 0, 43.9, NULL, NULL, NULL),
	('2024-08-25 06:30:00+00', 15, 1, 1, 0, 0, 1, NULL, 12, 12, 12),
	('2024-08-25 06:45:00+00', 15, 1, 1, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 07:00:00+00', 15, 1, 1, 0, 1, 1, 107.2, 12, 12, 12),
	('2024-08-25 07:15:00+00', 15, 1, 1, 0, 1, 0, 41.5, NULL, NULL, NULL),
	('2024-08-25 07:30:00+00', 15, 1, 1, 0, 1, 0, 43.6, NULL, NULL, NULL),
	('2024-08-25 07:45:00+00', 15, 1, 1, 0, 1, 0, 90.3, NULL, NULL, NULL),
	('2024-08-25 08:00:00+00', 15, 1, 1, 0, 1, 0, 34.8, NULL, NULL, NULL),
	('2024-08-25 08:15:00+00', 15, 1, 1, 0, 1, 0, 32.2, NULL, NULL, NULL),
	('2024-08-25 08:30:00+00', 15, 1, 1, 0, 1, 0, 20.9, NULL, NULL, NULL),
	('2024-08-25 08:45:00+00', 15, 1, 1, 0, 1, 0, 71.4, NULL, NULL, NULL),
	('2024-08-25 09:00:00+00', 15, 1, 1, 0, 1, 0, 51.8, NULL, NULL, NULL),
	('2024-08-25 09:15:00+00', 15, 1, 1, 0, 1, 0, 52.9, NULL, NULL, NULL),
	('2024-08-25 09:30:00+00', 15, 1, 0, 1, 1, 0, 39.9, NULL, NULL, NULL),
	('2024-08-25 09:45:00+00', 15, 1, 0, 0, 1, 0, 67.1, NULL, NULL, NULL),
	('2024-08-25 10:00:00+00', 15, 1, 0, 0, 1, 0, 57.4, NULL, NULL, NULL),
	('2024-08-25 10:15:00+00', 15, 1, 0, 0, 1, 0, 64.7, NULL, NULL, NULL),
	('2024-08-25 10:30:00+00', 15, 1, 0, 0, 1, 0, 54.0, NULL, NULL, NULL),
	('2024-08-25 10:45:00+00', 15, 1, 0, 0, 1, 0, 52.0, NULL, NULL, NULL),
	('2024-08-25 11:00:00+00', 15, 1, 0, 0, 1, 0, 46.0, NULL, NULL, NULL),
	('2024-08-25 11:15:00+00', 15, 1, 0, 0, 1, 0, 37.9, NULL, NULL, NULL),
	('2024-08-25 11:30:00+00', 15, 1, 0, 0, 1, 0, 24.3, NULL, NULL, NULL),
	('2024-08-25 11:45:00+00', 15, 1, 0, 0, 1, 0, 43.9, NULL, NULL, NULL),
	('2024-08-25 06:30:00+00', 16, 1, 1, 0, 0, 1, NULL, 8.5, 8.5, 8.5),
	('2024-08-25 06:45:00+00', 16, 1, 1, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 07:00:00+00', 16, 1, 1, 0, 1, 1, 107.2, 9, 9, 9),
	('2024-08-25 07:15:00+00', 16, 1, 1, 0, 1, 0, 41.5, NULL, NULL, NULL),
	('2024-08-25 07:30:00+00', 16, 1, 1, 0, 1, 0, 43.6, NULL, NULL, NULL),
	('2024-08-25 07:45:00+00', 16, 1, 1, 0, 1, 0, 90.3, NULL, NULL, NULL),
	('2024-08-25 08:00:00+00', 16, 1, 1, 0, 1, 0, 34.8, NULL, NULL, NULL),
	('2024-08-25 08:15:00+00', 16, 1, 1, 0, 1, 0, 32.2, NULL, NULL, NULL),
	('2024-08-25 08:30:00+00', 16, 1, 1, 0, 1, 0, 20.9, NULL, NULL, NULL),
	('2024-08-25 08:45:00+00', 16, 1, 1, 0, 1, 0, 71.4, NULL, NULL, NULL),
	('2024-08-25 09:00:00+00', 16, 1, 1, 0, 1, 0, 51.8, NULL, NULL, NULL),
	('2024-08-25 09:15:00+00', 16, 1, 1, 0, 1, 0, 52.9, NULL, NULL, NULL),
	('2024-08-25 09:30:00+00', 16, 1, 0, 1, 1, 0, 39.9, NULL, NULL, NULL),
	('2024-08-25 09:45:00+00', 16, 1, 0, 0, 1, 0, 67.1, NULL, NULL, NULL),
	('2024-08-25 10:00:00+00', 16, 1, 0, 0, 1, 0, 57.4, NULL, NULL, NULL),
	('2024-08-25 10:15:00+00', 16, 1, 0, 0, 1, 0, 64.7, NULL, NULL, NULL),
	('2024-08-25 10:30:00+00', 16, 1, 0, 0, 1, 0, 54.0, NULL, NULL, NULL),
	('2024-08-25 10:45:00+00', 16, 1, 0, 0, 1, 0, 52.0, NULL, NULL, NULL),
	('2024-08-25 11:00:00+00', 16, 1, 0, 0, 1, 0, 46.0, NULL, NULL, NULL),
	('2024-08-25 11:15:00+00', 16, 1, 0, 0, 1, 0, 37.9, NULL, NULL, NULL),
	('2024-08-25 11:30:00+00', 16, 1, 0, 0, 1, 0, 24.3, NULL, NULL, NULL),
	('2024-08-25 11:45:00+00', 16, 1, 0, 0, 1, 0, 43.9, NULL, NULL, NULL),
	('2024-08-25 06:30:00+00', 17, 1, 1, 0, 0, 1, NULL, 3, 3, 3),
	('2024-08-25 06:45:00+00', 17, 1, 1, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 07:00:00+00', 17, 1, 1, 0, 1, 1, 107.2, 3, 3, 3),
	('2024-08-25 07:15:00+00', 17, 1, 1, 0, 1, 0, 41.5, NULL, NULL, NULL),
	('2024-08-25 07:30:00+00', 17, 1, 1, 0, 1, 0, 43.6, NULL, NULL, NULL),
	('2024-08-25 07:45:00+00', 17, 1, 1, 0, 1, 0, 90.3, NULL, NULL, NULL),
	('2024-08-25 08:00:00+00', 17, 1, 1, 0, 1, 0, 34.8, NULL, NULL, NULL),
	('2024-08-25 08:15:00+00', 17, 1, 1, 0, 1, 0, 32.2, NULL, NULL, NULL),
	('2024-08-25 08:30:00+00', 17, 1, 1, 0, 1, 0, 20.9, NULL, NULL, NULL),
	('2024-08-25 08:45:00+00', 17, 1, 1, 0, 1, 0, 71.4, NULL, NULL, NULL),
	('2024-08-25 09:00:00+00', 17, 1, 1, 0, 1, 0, 51.8, NULL, NULL, NULL),
	('2024-08-25 09:15:00+00', 17, 1, 1, 0, 1, 0, 52.9, NULL, NULL, NULL),
	('2024-08-25 09:30:00+00', 17, 1, 0, 1, 1, 0, 39.9, NULL, NULL, NULL),
	('2024-08-25 09:45:00+00', 17, 1, 0, 0, 1, 0, 67.1, NULL, NULL, NULL),
	('2024-08-25 10:00:00+00', 17, 1, 0, 0, 1, 0, 57.4, NULL, NULL, NULL),
	('2024-08-25 10:15:00+00', 17, 1, 0, 0, 1, 0, 64.7, NULL, NULL, NULL),
	('2024-08-25 10:30:00+00', 17, 1, 0, 0, 1, 0, 54.0, NULL, NULL, NULL),
	('2024-08-25 10:45:00+00', 17, 1, 0, 0, 1, 0, 52.0, NULL, NULL, NULL),
	('2024-08-25 11:00:00+00', 17, 1, 0, 0, 1, 0, 46.0, NULL, NULL, NULL),
	('2024-08-25 11:15:00+00', 17, 1, 0, 0, 1, 0, 37.9, NULL, NULL, NULL),
	('2024-08-25 11:30:00+00', 17, 1, 0, 0, 1, 0, 24.3, NULL, NULL, NULL),
	('2024-08-25 11:45:00+00', 17, 1, 0, 0, 1, 0, 43.9, NULL, NULL, NULL),
	('2024-08-25 06:45:00+00', 18, 1, 1, 0, 0, 1, NULL, 4, 4, 4),
	('2024-08-25 07:00:00+00', 18, 1, 1, 0, 1, 1, 107.2, 4, 4, 4),
	('2024-08-25 07:15:00+00', 18, 1, 1, 0, 1, 0, 41.5, NULL, NULL, NULL),
	('2024-08-25 07:30:00+00', 18, 1, 0, 1, 1, 0, 43.6, NULL, NULL, NULL),
	('2024-08-25 07:45:00+00', 18, 1, 0, 0, 1, 0, 90.3, NULL, NULL, NULL),
	('2024-08-25 08:00:00+00', 18, 1, 1, 0, 1, 1, 34.8, 4, 4, 4),
	('2024-08-25 08:15:00+00', 18, 1, 1, 0, 1, 1, 32.2, 4, 4, 4),
	('2024-08-25 08:30:00+00', 18, 1, 1, 0, 1, 0, 20.9, NULL, NULL, NULL),
	('2024-08-25 08:45:00+00', 18, 1, 0, 1, 1, 0, 71.4, NULL, NULL, NULL),
	('2024-08-25 09:00:00+00', 18, 1, 0, 0, 1, 0, 51.8, NULL, NULL, NULL),
	('2024-08-25 09:15:00+00', 18, 1, 1, 0, 1, 1, 52.9, 4, 4, 4),
	('2024-08-25 09:30:00+00', 18, 1, 1, 0, 1, 1, 39.9, 4, 4, 4),
	('2024-08-25 09:45:00+00', 18, 1, 1, 0, 1, 0, 67.1, NULL, NULL, NULL),
	('2024-08-25 10:00:00+00', 18, 1, 0, 1, 1, 0, 57.4, NULL, NULL, NULL),
	('2024-08-25 10:15:00+00', 18, 1, 0, 0, 1, 0, 64.7, NULL, NULL, NULL),
	('2024-08-25 10:30:00+00', 18, 1, 1, 0, 1, 1, 54.0, 4, 4, 4),
	('2024-08-25 10:45:00+00', 18, 1, 1, 0, 1, 1, 52.0, 4, 4, 4),
	('2024-08-25 11:00:00+00', 18, 1, 1, 0, 1, 1, 46.0, 4, 4, 4),
	('2024-08-25 11:15:00+00', 18, 1, 1, 0, 1, 1, 37.9, 4, 4, 4),
	('2024-08-25 11:30:00+00', 18, 1, 1, 0, 1, 1, 24.3, 4, 4, 4),
	('2024-08-25 11:45:00+00', 18, 1, 1, 0, 1, 1, 43.9, 4, 4, 4),
	('2024-08-25 06:30:00+00', 19, 1, 1, 0, 0, 1, NULL, 12, 12, 12),
	('2024-08-25 06:45:00+00', 19, 1, 1, 0, 0, 0, NULL, NULL, NULL, NULL),
	('2024-08-25 07:00:00+00', 19, 1, 1, 0, 1, 1, 107.2, 12, 12, 12),
	('2024-08-25 07:15:00+00', 19, 1, 1, 0, 1, 0, 41.5, NULL, NULL, NULL),
	('2024-08-25 07:30:00+00', 19, 1, 1, 0, 1, 1, 43.6, 0.3, 0.3, 0.3),
	('2024-08-25 07:45:00+00', 19, 1, 1, 0, 1, 0, 90.3, NULL, NULL, NULL),
	('2024-08-25 08:00:00+00', 19, 1, 1, 0, 1, 1, 34.8, 0.3, 0.3, 0.3),
	('2024-08-25 08:15:00+00', 19, 1, 1, 0, 1, 0, 32.2, NULL, NULL, NULL),
	('2024-08-25 08:30:00+00', 19, 1, 1, 0, 1, 1, 20.9, 0.3, 0.3, 0.3),
	('2024-08-25 08:45:00+00', 19, 1, 1, 0, 1, 0, 71.4, NULL, NULL, NULL),
	('2024-08-25 09:00:00+00', 19, 1, 1, 0, 1, 1, 51.8, 0.3, 0.3, 0.3),
	('2024-08-25 09:15:00+00', 19, 1, 1, 0, 1, 0, 52.9, NULL, NULL, NULL),
	('2024-08-25 09:30:00+00', 19, 1, 1, 0, 1, 1, 39.9, 0.3, 0.3, 0.3),
	('2024-08-25 09:45:00+00', 19, 1, 1, 0, 1, 0, 67.1, NULL, NULL, NULL),
	('2024-08-25 10:00:00+00', 19, 1, 1, 0, 1, 1, 57.4, 0.3, 0.3, 0.3),
	('2024-08-25 10:15:00+00', 19, 1, 1, 0, 1, 0, 64.7, NULL, NULL, NULL),
	('2024-08-25 10:30:00+00', 19, 1, 1, 0, 1, 1, 54.0, 0.3, 0.3, 0.3),
	('2024-08-25 10:45:00+00', 19, 1, 1, 0, 1, 0, 52.0, NULL, NULL, NULL),
	('2024-08-25 11:00:00+00', 19, 1, 1, 0, 1, 1, 46.0, 0.3, 0.3, 0.3),
	('2024-08-25 11:15:00+00', 19, 1, 1, 0, 1, 0, 37.9, NULL, NULL, NULL),
	('2024-08-25 11:30:00+00', 19, 1, 1, 0, 1, 1, 24.3, 0.3, 0.3, 0.3),
	('2024-08-25 11:45:00+00', 19, 1, 1, 0, 1, 0, 43.9, NULL, NULL, NULL);
INSERT INTO riverwatch.rollup_daily (bucket_date, series_id, buckets, checks, down_events, readings, up_pct, avg_rtt_ms, min_value, mean_value, max_value) VALUES
	('2024-08-25', 0, 20, 20, 0, 0, 100.00, 51.69, NULL, NULL, NULL),
	('2024-08-25', 1, 22, 22, 0, 11, 100.00, 51.69, 12, 12, 12),
	('2024-08-25', 2, 22, 22, 0, 11, 100.00, 51.69, 9.8, 10.127272727273, 10.2),
	('2024-08-25', 3, 22, 22, 0, 11, 100.00, 51.69, 11, 11, 11),
	('2024-08-25', 4, 22, 22, 0, 11, 100.00, 51.69, 16, 16.290909090909, 17),
	('2024-08-25', 5, 22, 22, 0, 11, 100.00, 51.69, 10.5, 12.290909090909, 13),
	('2024-08-25', 6, 22, 22, 0, 11, 100.00, 51.69, 9.5, 9.863636363636, 10.5),
	('2024-08-25', 7, 22, 22, 0, 11, 100.00, 51.69, 9.5, 9.681818181818, 10.5),
	('2024-08-25', 8, 22, 22, 0, 11, 100.00, 51.69, 9, 9.336363636364, 10.6),
	('2024-08-25', 9, 22, 22, 0, 11, 100.00, 51.69, 9.4, 10.236363636364, 10.4),
	('2024-08-25', 10, 48, 48, 0, 11, 45.83, 51.69, 3, 3.563636363636, 5.5),
	('2024-08-25', 11, 48, 48, 0, 11, 45.83, 51.69, 7.5, 10.772727272727, 12),
	('2024-08-25', 12, 22, 22, 0, 11, 100.00, 51.69, 7, 7, 7),
	('2024-08-25', 13, 22, 22, 0, 11, 100.00, 51.69, 8, 8, 8),
	('2024-08-25', 14, 22, 22, 1, 2, 54.55, 51.69, 12, 12, 12),
	('2024-08-25', 15, 22, 22, 1, 2, 54.55, 51.69, 12, 12, 12),
	('2024-08-25', 16, 22, 22, 1, 2, 54.55, 51.69, 8.5, 8.75, 9),
	('2024-08-25', 17, 22, 22, 1, 2, 54.55, 51.69, 3, 3, 3),
	('2024-08-25', 18, 21, 21, 3, 12, 71.43, 51.69, 4, 4, 4),
	('2024-08-25', 19, 22, 22, 0, 11, 100.00, 51.69, 0.3, 2.427272727273, 12);
INSERT INTO riverwatch.self_watch (only_row, evaluated_at, evaluating_since, config_error, config_error_place, database_bytes, database_measured_at, daily_growth_bytes) VALUES
	(true, '2024-08-25 12:00:00+00', '2024-08-25 12:00:00+00', NULL, NULL, NULL, NULL, 0);
INSERT INTO riverwatch.settings (only_row, fingerprint, timezone, poll_every, open_after, close_after, groups, buckets_pruned_to, days_pruned_to, addresses, nws_paused_until, config_as_of, config_place) VALUES
	(true, 'ba7d066db19b1c86af533527db3dd351daec3203190602935b22cb5e13e54e19', 'UTC', '00:15:00', 2, 2, '[{"name": "upper", "gauges": [{"site": "01000021", "required": true}, {"site": "01000037", "required": true}]}]', '2007-10-01 00:00:00+00', '2007-10-01 00:00:00+00', '[{"subscriber": "duty", "address_key": "653d113b0979"}, {"subscriber": "backup", "address_key": "946511039813"}, {"subscriber": "pager", "address_key": "c53dba697aee"}, {"subscriber": "remote", "address_key": "b361c8cd86b7"}]', NULL, '2026-12-25 11:44:14.494652+00', 'vm:/srv/riverwatch/riverwatch.yaml');
INSERT INTO riverwatch.silences (silence_id, site_code, ends_at, reason) OVERRIDING SYSTEM VALUE VALUES
	(1, '01000026', '2024-08-25 14:00:00+00', 'repairs');
INSERT INTO riverwatch.subscriber_contacts (subscriber, address_keys, chain) VALUES
	('duty', '{653d113b0979}', '{backup,duty}'),
	('backup', '{946511039813}', '{backup,duty}'),
	('pager', '{c53dba697aee}', '{pager}'),
	('remote', '{b361c8cd86b7}', '{remote}');
INSERT INTO riverwatch.suspect_readings (series_id, start_ts, end_ts, kind) VALUES
	(11, '2024-08-25 09:00:00+00', '2024-08-25 12:00:00+00', 'stuck'),
	(19, '2024-08-25 07:30:00+00', '2024-08-25 12:00:00+00', 'drop');
INSERT INTO riverwatch.usgs_readings (observed_at, series_id, value, qualifiers, approval, is_fetched) VALUES
	('2024-08-14 12:00:00+00', 11, 3.1, NULL, NULL, false),
	('2024-08-15 00:00:00+00', 11, 3.0, NULL, NULL, false),
	('2024-08-15 12:00:00+00', 11, 3.1, NULL, NULL, false),
	('2024-08-16 00:00:00+00', 11, 3.0, NULL, NULL, false),
	('2024-08-16 12:00:00+00', 11, 3.1, NULL, NULL, false),
	('2024-08-17 00:00:00+00', 11, 3.0, NULL, NULL, false),
	('2024-08-17 12:00:00+00', 11, 3.1, NULL, NULL, false),
	('2024-08-18 00:00:00+00', 11, 3.0, NULL, NULL, false),
	('2024-08-18 12:00:00+00', 11, 3.1, NULL, NULL, false),
	('2024-08-19 00:00:00+00', 11, 3.0, NULL, NULL, false),
	('2024-08-19 12:00:00+00', 11, 3.1, NULL, NULL, false),
	('2024-08-20 00:00:00+00', 11, 3.0, NULL, NULL, false),
	('2024-08-20 12:00:00+00', 11, 3.1, NULL, NULL, false),
	('2024-08-21 00:00:00+00', 11, 3.0, NULL, NULL, false),
	('2024-08-21 12:00:00+00', 11, 3.1, NULL, NULL, false),
	('2024-08-22 00:00:00+00', 11, 3.0, NULL, NULL, false),
	('2024-08-22 12:00:00+00', 11, 3.1, NULL, NULL, false),
	('2024-08-23 00:00:00+00', 11, 3.0, NULL, NULL, false),
	('2024-08-23 12:00:00+00', 11, 3.1, NULL, NULL, false),
	('2024-08-24 00:00:00+00', 11, 3.0, NULL, NULL, false),
	('2024-08-14 12:00:00+00', 10, 3.1, NULL, NULL, false),
	('2024-08-15 00:00:00+00', 10, 3.0, NULL, NULL, false),
	('2024-08-15 12:00:00+00', 10, 3.1, NULL, NULL, false),
	('2024-08-16 00:00:00+00', 10, 3.0, NULL, NULL, false),
	('2024-08-16 12:00:00+00', 10, 3.1, NULL, NULL, false),
	('2024-08-17 00:00:00+00', 10, 3.0, NULL, NULL, false),
	('2024-08-17 12:00:00+00', 10, 3.1, NULL, NULL, false),
	('2024-08-18 00:00:00+00', 10, 3.0, NULL, NULL, false),
	('2024-08-18 12:00:00+00', 10, 3.1, NULL, NULL, false),
	('2024-08-19 00:00:00+00', 10, 3.0, NULL, NULL, false),
	('2024-08-19 12:00:00+00', 10, 3.1, NULL, NULL, false),
	('2024-08-20 00:00:00+00', 10, 3.0, NULL, NULL, false),
	('2024-08-20 12:00:00+00', 10, 3.1, NULL, NULL, false),
	('2024-08-21 00:00:00+00', 10, 3.0, NULL, NULL, false),
	('2024-08-21 12:00:00+00', 10, 3.1, NULL, NULL, false),
	('2024-08-22 00:00:00+00', 10, 3.0, NULL, NULL, false),
	('2024-08-22 12:00:00+00', 10, 3.1, NULL, NULL, false),
	('2024-08-23 00:00:00+00', 10, 3.0, NULL, NULL, false),
	('2024-08-23 12:00:00+00', 10, 3.1, NULL, NULL, false),
	('2024-08-24 00:00:00+00', 10, 3.0, NULL, NULL, false),
	('2024-08-25 06:30:00+00', 1, 12, NULL, 'Provisional', true),
	('2024-08-25 07:00:00+00', 1, 12, NULL, 'Provisional', true),
	('2024-08-25 06:30:00+00', 2, 9.8, NULL, 'Provisional', true),
	('2024-08-25 07:00:00+00', 2, 9.8, NULL, 'Provisional', true),
	('2024-08-25 06:30:00+00', 3, 11, NULL, 'Provisional', true),
	('2024-08-25 07:00:00+00', 3, 11, NULL, 'Provisional', true),
	('2024-08-25 06:30:00+00', 4, 16.8, NULL, 'Provisional', true),
	('2024-08-25 07:00:00+00', 4, 17, NULL, 'Provisional', true),
	('2024-08-25 06:30:00+00', 5, 10.5, NULL, 'Provisional', true),
	('2024-08-25 07:00:00+00', 5, 10.5, NULL, 'Provisional', true),
	('2024-08-25 06:30:00+00', 6, 9.5, NULL, 'Provisional', true),
	('2024-08-25 07:00:00+00', 6, 9.5, NULL, 'Provisional', true),
	('2024-08-25 06:30:00+00', 7, 9.5, NULL, 'Provisional', true),
	('2024-08-25 07:00:00+00', 7, 9.5, NULL, 'Provisional', true),
	('2024-08-25 06:30:00+00', 8, 10.6, NULL, 'Provisional', true),
	('2024-08-25 07:00:00+00', 8, 10.4, NULL, 'Provisional', true),
	('2024-08-25 06:30:00+00', 9, 10.4, NULL, 'Provisional', true),
	('2024-08-25 07:00:00+00', 9, 10.4, NULL, 'Provisional', true),
	('2024-08-25 06:30:00+00', 10, 3, NULL, 'Provisional', true),
	('2024-08-25 07:00:00+00', 10, 3, NULL, 'Provisional', true),
	('2024-08-25 06:30:00+00', 11, 7.5, NULL, 'Provisional', true),
	('2024-08-25 07:00:00+00', 11, 8.4, NULL, 'Provisional', true),
	('2024-08-25 06:30:00+00', 12, 7, NULL, 'Provisional', true),
	('2024-08-25 07:00:00+00', 12, 7, NULL, 'Provisional', true),
	('2024-08-25 06:30:00+00', 13, 8, NULL, 'Provisional', true),
	('2024-08-25 07:00:00+00', 13, 8, NULL, 'Provisional', true),
	('2024-08-25 06:30:00+00', 14, 12, NULL, 'Provisional', true),
	('2024-08-25 07:00:00+00', 14, 12, NULL, 'Provisional', true),
	('2024-08-25 06:30:00+00', 15, 12, NULL, 'Provisional', true),
	('2024-08-25 07:00:00+00', 15, 12, NULL, 'Provisional', true),
	('2024-08-25 06:30:00+00', 16, 8.5, NULL, 'Provisional', true),
	('2024-08-25 07:00:00+00', 16, 9, NULL, 'Provisional', true),
	('2024-08-25 06:30:00+00', 17, 3, NULL, 'Provisional', true),
	('2024-08-25 07:00:00+00', 17, 3, NULL, 'Provisional', true),
	('2024-08-25 06:45:00+00', 18, 4, NULL, 'Provisional', true),
	('2024-08-25 07:00:00+00', 18, 4, NULL, 'Provisional', true),
	('2024-08-25 06:30:00+00', 19, 12, NULL, 'Provisional', true),
	('2024-08-25 07:00:00+00', 19, 12, NULL, 'Provisional', true),
	('2024-08-25 07:30:00+00', 1, 12, NULL, 'Provisional', true),
	('2024-08-25 07:30:00+00', 2, 10.2, NULL, 'Provisional', true),
	('2024-08-25 07:30:00+00', 3, 11, NULL, 'Provisional', true),
	('2024-08-25 07:30:00+00', 4, 16.8, NULL, 'Provisional', true),
	('2024-08-25 07:30:00+00', 5, 11.2, NULL, 'Provisional', true),
	('2024-08-25 07:30:00+00', 6, 9.5, NULL, 'Provisional', true),
	('2024-08-25 07:30:00+00', 7, 9.5, NULL, 'Provisional', true),
	('2024-08-25 07:30:00+00', 8, 9.5, NULL, 'Provisional', true),
	('2024-08-25 07:30:00+00', 9, 10.4, NULL, 'Provisional', true),
	('2024-08-25 07:30:00+00', 10, 3, NULL, 'Provisional', true),
	('2024-08-25 07:30:00+00', 11, 9.3, NULL, 'Provisional', true),
	('2024-08-25 07:30:00+00', 12, 7, NULL, 'Provisional', true),
	('2024-08-25 07:30:00+00', 19, 0.3, NULL, 'Provisional', true),
	('2024-08-25 07:30:00+00', 13, 8, NULL, 'Provisional', true),
	('2024-08-25 08:00:00+00', 1, 12, NULL, 'Provisional', true),
	('2024-08-25 08:00:00+00', 2, 10.2, NULL, 'Provisional', true),
	('2024-08-25 08:00:00+00', 3, 11, NULL, 'Provisional', true),
	('2024-08-25 08:00:00+00', 4, 16.4, NULL, 'Provisional', true),
	('2024-08-25 08:00:00+00', 5, 12, NULL, 'Provisional', true),
	('2024-08-25 08:00:00+00', 6, 9.5, NULL, 'Provisional', true),
	('2024-08-25 08:00:00+00', 7, 9.5, NULL, 'Provisional', true),
	('2024-08-25 08:00:00+00', 8, 9.2, NULL, 'Provisional', true),
	('2024-08-25 08:00:00+00', 9, 10.4, NULL, 'Provisional', true),
	('2024-08-25 08:00:00+00', 10, 3, NULL, 'Provisional', true),
	('2024-08-25 08:00:00+00', 11, 10.2, NULL, 'Provisional', true),
	('2024-08-25 08:00:00+00', 12, 7, NULL, 'Provisional', true),
	('2024-08-25 08:00:00+00', 18, 4, NULL, 'Provisional', true),
	('2024-08-25 08:00:00+00', 19, 0.3, NULL, 'Provisional', true),
	('2024-08-25 08:00:00+00', 13, 8, NULL, 'Provisional', true),
	('2024-08-25 08:15:00+00', 18, 4, NULL, 'Provisional', true),
	('2024-08-25 08:30:00+00', 11, 11.1, NULL, 'Provisional', true),
	('2024-08-25 08:30:00+00', 6, 9.5, NULL, 'Provisional', true),
	('2024-08-25 08:30:00+00', 2, 10.2, NULL, 'Provisional', true),
	('2024-08-25 08:30:00+00', 12, 7, NULL, 'Provisional', true),
	('2024-08-25 08:30:00+00', 10, 3, NULL, 'Provisional', true),
	('2024-08-25 08:30:00+00', 8, 9, NULL, 'Provisional', true),
	('2024-08-25 08:30:00+00', 19, 0.3, NULL, 'Provisional', true),
	('2024-08-25 08:30:00+00', 3, 11, NULL, 'Provisional', true),
	('2024-08-25 08:30:00+00', 7, 9.5, NULL, 'Provisional', true),
	('2024-08-25 08:30:00+00', 9, 10.4, NULL, 'Provisional', true),
	('2024-08-25 08:30:00+00', 4, 16.2, NULL, 'Provisional', true),
	('2024-08-25 08:30:00+00', 5, 13, NULL, 'Provisional', true),
	('2024-08-25 08:30:00+00', 1, 12, NULL, 'Provisional', true),
	('2024-08-25 08:30:00+00', 13, 8, NULL, 'Provisional', true),
	('2024-08-25 09:00:00+00', 4, 16, NULL, 'Provisional', true),
	('2024-08-25 09:00:00+00', 13, 8, NULL, 'Provisional', true),
	('2024-08-25 09:00:00+00', 1, 12, NULL, 'Provisional', true),
	('2024-08-25 09:00:00+00', 5, 13, NULL, 'Provisional', true),
	('2024-08-25 09:00:00+00', 3, 11, NULL, 'Provisional', true),
	('2024-08-25 09:00:00+00', 19, 0.3, NULL, 'Provisional', true),
	('2024-08-25 09:00:00+00', 9, 10.4, NULL, 'Provisional', true),
	('2024-08-25 09:00:00+00', 7, 9.5, NULL, 'Provisional', true),
	('2024-08-25 09:00:00+00', 8, 9, NULL, 'Provisional', true),
	('2024-08-25 09:00:00+00', 11, 12, NULL, 'Provisional', true),
	('2024-08-25 09:00:00+00', 10, 3, NULL, 'Provisional', true),
	('2024-08-25 09:00:00+00', 12, 7, NULL, 'Provisional', true),
	('2024-08-25 09:00:00+00', 6, 9.5, NULL, 'Provisional', true),
	('2024-08-25 09:00:00+00', 2, 10.2, NULL, 'Provisional', true),
	('2024-08-25 09:15:00+00', 18, 4, NULL, 'Provisional', true),
	('2024-08-25 09:30:00+00', 13, 8, NULL, 'Provisional', true),
	('2024-08-25 09:30:00+00', 1, 12, NULL, 'Provisional', true),
	('2024-08-25 09:30:00+00', 5, 13, NULL, 'Provisional', true),
	('2024-08-25 09:30:00+00', 4, 16, NULL, 'Provisional', true),
	('2024-08-25 09:30:00+00', 9, 10.4, NULL, 'Provisional', true),
	('2024-08-25 09:30:00+00', 7, 9.5, NULL, 'Provisional', true),
	('2024-08-25 09:30:00+00', 3, 11, NULL, 'Provisional', true),
	('2024-08-25 09:30:00+00', 19, 0.3, NULL, 'Provisional', true),
	('2024-08-25 09:30:00+00', 8, 9, NULL, 'Provisional', true),
	('2024-08-25 09:30:00+00', 12, 7, NULL, 'Provisional', true),
	('2024-08-25 09:30:00+00', 10, 3, NULL, 'Provisional', true),
	('2024-08-25 09:30:00+00', 18, 4, NULL, 'Provisional', true),
	('2024-08-25 09:30:00+00', 6, 9.5, NULL, 'Provisional', true),
	('2024-08-25 09:30:00+00', 2, 10.2, NULL, 'Provisional', true),
	('2024-08-25 09:30:00+00', 11, 12, NULL, 'Provisional', true),
	('2024-08-25 10:00:00+00', 3, 11, NULL, 'Provisional', true),
	('2024-08-25 10:00:00+00', 19, 0.3, NULL, 'Provisional', true),
	('2024-08-25 10:00:00+00', 9, 10.4, NULL, 'Provisional', true),
	('2024-08-25 10:00:00+00', 7, 9.5, NULL, 'Provisional', true),
	('2024-08-25 10:00:00+00', 4, 16, NULL, 'Provisional', true),
	('2024-08-25 10:00:00+00', 13, 8, NULL, 'Provisional', true),
	('2024-08-25 10:00:00+00', 1, 12, NULL, 'Provisional', true),
	('2024-08-25 10:00:00+00', 5, 13, NULL, 'Provisional', true),
	('2024-08-25 10:00:00+00', 11, 12, NULL, 'Provisional', true),
	('2024-08-25 10:00:00+00', 10, 3, NULL, 'Provisional', true),
	('2024-08-25 10:00:00+00', 12, 7, NULL, 'Provisional', true),
	('2024-08-25 10:00:00+00', 2, 10.2, NULL, 'Provisional', true),
	('2024-08-25 10:00:00+00', 6, 10.5, NULL, 'Provisional', true),
	('2024-08-25 10:00:00+00', 8, 9, NULL, 'Provisional', true),
	('2024-08-25 10:30:00+00', 8, 9, NULL, 'Provisional', true),
	('2024-08-25 10:30:00+00', 18, 4, NULL, 'Provisional', true),
	('2024-08-25 10:30:00+00', 12, 7, NULL, 'Provisional', true),
	('2024-08-25 10:30:00+00', 10, 4.2, NULL, 'Provisional', true),
	('2024-08-25 10:30:00+00', 6, 10.5, NULL, 'Provisional', true),
	('2024-08-25 10:30:00+00', 2, 10.2, NULL, 'Provisional', true),
	('2024-08-25 10:30:00+00', 11, 12, NULL, 'Provisional', true),
	('2024-08-25 10:30:00+00', 1, 12, NULL, 'Provisional', true),
	('2024-08-25 10:30:00+00', 13, 8, NULL, 'Provisional', true),
	('2024-08-25 10:30:00+00', 5, 13, NULL, 'Provisional', true),
	('2024-08-25 10:30:00+00', 4, 16, NULL, 'Provisional', true),
	('2024-08-25 10:30:00+00', 9, 10.4, NULL, 'Provisional', true),
	('2024-08-25 10:30:00+00', 7, 9.5, NULL, 'Provisional', true),
	('2024-08-25 10:30:00+00', 3, 11, NULL, 'Provisional', true),
	('2024-08-25 10:30:00+00', 19, 0.3, NULL, 'Provisional', true),
	('2024-08-25 11:00:00+00', 3, 11, NULL, 'Provisional', true),
	('2024-08-25 11:00:00+00', 19, 0.3, NULL, 'Provisional', true),
	('2024-08-25 11:00:00+00', 9, 9.6, NULL, 'Provisional', true),
	('2024-08-25 11:00:00+00', 7, 10.5, NULL, 'Provisional', true),
	('2024-08-25 11:00:00+00', 4, 16, NULL, 'Provisional', true),
	('2024-08-25 11:00:00+00', 1, 12, NULL, 'Provisional', true),
	('2024-08-25 11:00:00+00', 13, 8, NULL, 'Provisional', true),
	('2024-08-25 11:00:00+00', 5, 13, NULL, 'Provisional', true),
	('2024-08-25 11:00:00+00', 11, 12, NULL, 'Provisional', true),
	('2024-08-25 11:00:00+00', 18, 4, NULL, 'Provisional', true),
	('2024-08-25 11:00:00+00', 12, 7, NULL, 'Provisional', true),
	('2024-08-25 11:00:00+00', 10, 5.5, NULL, 'Provisional', true),
	('2024-08-25 11:00:00+00', 6, 10.5, NULL, 'Provisional', true),
	('2024-08-25 11:00:00+00', 2, 10.2, NULL, 'Provisional', true),
	('2024-08-25 11:00:00+00', 8, 9, NULL, 'Provisional', true),
	('2024-08-25 11:30:00+00', 11, 12, NULL, 'Provisional', true),
	('2024-08-25 11:30:00+00', 6, 10.5, NULL, 'Provisional', true),
	('2024-08-25 11:30:00+00', 2, 10.2, NULL, 'Provisional', true),
	('2024-08-25 11:30:00+00', 18, 4, NULL, 'Provisional', true),
	('2024-08-25 11:30:00+00', 12, 7, NULL, 'Provisional', true),
	('2024-08-25 11:30:00+00', 10, 5.5, NULL, 'Provisional', true),
	('2024-08-25 11:30:00+00', 8, 9, NULL, 'Provisional', true),
	('2024-08-25 11:30:00+00', 19, 0.3, NULL, 'Provisional', true),
	('2024-08-25 11:30:00+00', 3, 11, NULL, 'Provisional', true),
	('2024-08-25 11:30:00+00', 7, 10.5, NULL, 'Provisional', true),
	('2024-08-25 11:30:00+00', 9, 9.4, NULL, 'Provisional', true),
	('2024-08-25 11:30:00+00', 4, 16, NULL, 'Provisional', true),
	('2024-08-25 11:30:00+00', 5, 13, NULL, 'Provisional', true),
	('2024-08-25 11:30:00+00', 1, 12, NULL, 'Provisional', true),
	('2024-08-25 11:30:00+00', 13, 8, NULL, 'Provisional', true),
	('2024-08-25 10:45:00+00', 18, 4, NULL, 'Provisional', true),
	('2024-08-25 11:15:00+00', 18, 4, NULL, 'Provisional', true),
	('2024-08-25 11:45:00+00', 18, 4, NULL, 'Provisional', true),
	('2024-08-25 12:00:00+00', 7, 10.5, NULL, 'Provisional', true),
	('2024-08-25 12:00:00+00', 9, 9.4, NULL, 'Provisional', true),
	('2024-08-25 12:00:00+00', 19, 0.3, NULL, 'Provisional', true),
	('2024-08-25 12:00:00+00', 3, 11, NULL, 'Provisional', true),
	('2024-08-25 12:00:00+00', 5, 13, NULL, 'Provisional', true),
	('2024-08-25 12:00:00+00', 13, 8, NULL, 'Provisional', true),
	('2024-08-25 12:00:00+00', 1, 12, NULL, 'Provisional', true),
	('2024-08-25 12:00:00+00', 4, 16, NULL, 'Provisional', true),
	('2024-08-25 12:00:00+00', 2, 10.2, NULL, 'Provisional', true),
	('2024-08-25 12:00:00+00', 6, 10.5, NULL, 'Provisional', true),
	('2024-08-25 12:00:00+00', 10, 5.5, NULL, 'Provisional', true),
	('2024-08-25 12:00:00+00', 12, 7, NULL, 'Provisional', true),
	('2024-08-25 12:00:00+00', 18, 4, NULL, 'Provisional', true),
	('2024-08-25 12:00:00+00', 11, 12, NULL, 'Provisional', true),
	('2024-08-25 12:00:00+00', 8, 9, NULL, 'Provisional', true);
SELECT pg_catalog.setval('riverwatch.events_event_id_seq', 73, true);
SELECT pg_catalog.setval('riverwatch.outage_corrections_correction_id_seq', 1, false);
SELECT pg_catalog.setval('riverwatch.outbox_position_seq', 18, true);
SELECT pg_catalog.setval('riverwatch.pager_incidents_position_seq', 2, true);
SELECT pg_catalog.setval('riverwatch.series_series_id_seq', 19, true);
SELECT pg_catalog.setval('riverwatch.silences_silence_id_seq', 1, true);
SELECT pg_catalog.setval('riverwatch.unjudged_checks_position_seq', 420, true);
