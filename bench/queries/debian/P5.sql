WITH RECURSIVE reach(x, y) AS (
  SELECT s, o FROM depends SEMI JOIN suggests USING (s)
  UNION SELECT x, e.o FROM reach JOIN depends e ON e.s = y)
SELECT x, y FROM reach JOIN suggests ON s = x AND o = y
