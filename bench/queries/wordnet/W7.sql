WITH RECURSIVE step AS MATERIALIZED (
  FROM derivation UNION ALL FROM hypernym UNION ALL SELECT o, s FROM hypernym UNION ALL FROM similarTo),
reach(y) AS (
  SELECT id('wn:n02084071')
  UNION SELECT e.o FROM reach JOIN step e ON e.s = y)
SELECT y FROM reach
