WITH RECURSIVE reach(x, y) AS (
  SELECT s, o FROM depends
  UNION SELECT x, e.o FROM reach JOIN depends e ON e.s = y)
SELECT x, y FROM reach
