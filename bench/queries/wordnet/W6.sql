WITH RECURSIVE reach(x, y) AS (
  SELECT s, o FROM similarTo
  UNION SELECT x, e.o FROM reach JOIN similarTo e ON e.s = y)
SELECT x, y FROM reach
