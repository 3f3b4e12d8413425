WITH RECURSIVE reach(x, y) AS (
  SELECT e.s, e.o FROM depends e SEMI JOIN section c ON c.s = e.s AND c.o = id('deb:science')
  UNION SELECT x, e.o FROM reach JOIN depends e ON e.s = y)
SELECT x, y FROM reach SEMI JOIN section c ON c.s = y AND c.o = id('deb:python')
