WITH RECURSIVE reach(x, y) AS (
  SELECT s, s FROM type WHERE o = id('deb:Package')
  UNION SELECT x, e.o FROM reach JOIN depends e ON e.s = y)
SELECT x, sum(value) AS total FROM reach JOIN size ON s = y GROUP BY x ORDER BY total DESC, x LIMIT 20
