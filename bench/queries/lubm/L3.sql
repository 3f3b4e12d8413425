WITH RECURSIVE below(x, y) AS (
  SELECT s, s FROM type WHERE o = id('ub:University')
  UNION SELECT e.s, y FROM below JOIN subOrganizationOf e ON e.o = x),
research AS MATERIALIZED (SELECT x, y FROM below SEMI JOIN type t ON t.s = x AND t.o = id('ub:ResearchGroup'))
SELECT a.x AS r1, y, b.x AS r2 FROM research a JOIN research b USING (y)
