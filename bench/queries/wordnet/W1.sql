WITH RECURSIVE reach(x, y) AS (
  SELECT s, o FROM hypernym
  UNION SELECT x, e.o FROM reach JOIN hypernym e ON e.s = y)
SELECT x, y FROM reach
