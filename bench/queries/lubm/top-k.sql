SELECT s AS x, o AS mail FROM emailAddress ORDER BY o, s LIMIT 100
