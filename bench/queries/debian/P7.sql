WITH RECURSIVE step AS MATERIALIZED (FROM depends UNION ALL SELECT d.s, p.s FROM depends d JOIN provides p USING (o)),
reach(x, y) AS (
  SELECT e.s, e.o FROM step e SEMI JOIN section c ON c.s = e.s AND c.o = id('deb:games')
  UNION SELECT x, e.o FROM reach JOIN step e ON e.s = y)
SELECT x, y FROM reach
