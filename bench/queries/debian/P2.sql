WITH RECURSIVE needs(x) AS (
  SELECT s FROM depends WHERE o = id('pkg:libssl3')
  UNION SELECT e.s FROM needs JOIN depends e ON e.o = x)
SELECT x FROM needs
