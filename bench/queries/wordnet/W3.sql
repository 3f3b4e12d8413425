WITH RECURSIVE above(x, y) AS (
  SELECT e.s, e.o FROM label l JOIN hypernym e USING (s) WHERE l.o = id('"dog"@en')
  UNION SELECT x, e.o FROM above JOIN hypernym e ON e.s = y)
SELECT x, y, l.o AS name FROM above JOIN label l ON l.s = y
