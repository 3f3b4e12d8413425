WITH RECURSIVE kinds(class) AS (
  SELECT id('wn:n08524735')
  UNION SELECT e.s FROM kinds JOIN hypernym e ON e.o = class),
places(place) AS (
  SELECT id('wn:n09275473')
  UNION SELECT e.s FROM places JOIN partOf e ON e.o = place),
within(city, place) AS (
  SELECT e.s, place FROM places JOIN partOf e ON e.o = place
  UNION SELECT e.s, place FROM within JOIN partOf e ON e.o = city)
SELECT city, class, place FROM kinds JOIN instanceOf i ON i.o = class JOIN within ON city = i.s
