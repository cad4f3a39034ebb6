-- Alarms that follow the state, and messages that are fitted to each address.

SELECT;
