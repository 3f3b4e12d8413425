WITH RECURSIVE reach(y) AS (
  SELECT o FROM p WHERE s = id('ex:start')
  UNION SELECT e.o FROM reach JOIN p e ON e.s = y)
SELECT y FROM reach
