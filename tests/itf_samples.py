"""Builds small invented ITF files."""


def node(lat, lon, attributes=""):
    return f"<nodeXY><node-LatLon><lat>{lat}</lat><lon>{lon}</lon></node-LatLon>{attributes}</nodeXY>"


def variant(number, lane, rule):
    lanes = f"<enabledLanes><laneID>{lane}</laneID></enabledLanes>"
    return f"<variant><variantID>{number}</variantID>{lanes}{rule}</variant>"


def itf(groups=2, attributes="", variants=""):
    signal_groups = "".join(
        f"<sg><name>{n + 1:02}</name><signalGroup>{n + 1}</signalGroup><alias>sg{n + 1}</alias>"
        f"<vlogIdx>{n}</vlogIdx></sg>"
        for n in range(groups)
    )
    return f"""<?xml version="1.0" encoding="UTF-8"?>
<topology>
<formatVersion>2.1</formatVersion>
<mapData><msgIssueRevision>0</msgIssueRevision><intersections><intersectionGeometry>
<name>Sample</name><id><region>31001</region><id>347</id></id>
<revision>5</revision>
<refPoint><lat>520000000</lat><long>50000000</long></refPoint>
<laneSet><genericLane><laneID>1</laneID>
<laneAttributes><directionalUse>10</directionalUse><sharedWith>0001000000</sharedWith><vehicle>10000000</vehicle>
</laneAttributes>
<nodes>{node(520000100, 50000000, attributes)}{node(520010100, 50010000)}</nodes>
</genericLane></laneSet></intersectionGeometry></intersections></mapData>
<controlData><controller><controlUnits><controlUnit><controlledIntersections><controlledIntersection>
<intersectionID><region>31001</region><id>347</id></intersectionID>
<variants>{variants}</variants><signalGroups>{signal_groups}</signalGroups>
</controlledIntersection></controlledIntersections></controlUnit></controlUnits></controller></controlData>
</topology>
"""
